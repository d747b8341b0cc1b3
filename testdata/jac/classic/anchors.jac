// A type's own anchor comes before one that it inherits.
node item { has anchor name = "item", price = 5; }
node tagged { has anchor tag = "tag"; }
node plain: item;
node coded: item { has anchor code = "code"; }
node repriced: item { has anchor price = 9; }
node recoded: coded { has shelf; }
node both: tagged: item;
edge link { has anchor kind = "kind"; }
edge road: link { has anchor km = 3; }

walker init {
    spawn here ++> node::plain;
    spawn here ++> node::coded;
    spawn here ++> node::repriced;
    spawn here ++> node::recoded;
    spawn here ++> node::both;
    spawn here +[road]+> node::item;
    for each in -->: std.out(each.info["name"], each.info["anchor"]);
    std.out((--> == "code").length, (--> == "item").length, (-[road]->.edge == 3).length);
}
