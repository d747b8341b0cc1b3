// A mistake that shows only at run time says what to write in its place.
global limit = 3;

node city {
    has name = "York", people = 2;
    can greet { std.out(errand); }
    can read_here { std.out(here.people); }
    can write_here { here.people = 3; }
    can misspell { std.out(here.peple); }
}
node capital: city { can inherited { std.out(here.people); } }

walker visitor_of {
    has errand = "shopping";
    with entry { local = 1; take -->[0]; }
    city {
        try { std.out(local); } else with e { std.out(e.msg); }
        try { std.out(people); } else with e { std.out(e.msg); }
        try { here::greet; } else with e { std.out(e.msg); }
        try { here::misspell; } else with e { std.out(e.msg); }
    }
}

walker init {
    york = spawn here ++> node::capital;
    words = ["a"];
    spawn here walker::visitor_of;

    // Names.
    try { True; } else with e { std.out(e.msg); }
    try { None; } else with e { std.out(e.msg); }
    try { self.name; } else with e { std.out(e.msg); }
    try { take root; } else with e { std.out(e.msg); }
    try { limit += 1; } else with e { std.out(e.msg); }
    try { wrods; } else with e { std.out(e.msg); }

    // Calls.
    try { print(1); } else with e { std.out(e.msg); }
    try { len(words); } else with e { std.out(e.msg); }
    try { str(1); } else with e { std.out(e.msg); }
    try { range(3); } else with e { std.out(e.msg); }
    try { round(1.5); } else with e { std.out(e.msg); }
    try { greet(); } else with e { std.out(e.msg); }
    try { words.append(1); } else with e { std.out(e.msg); }
    try { words.count(1); } else with e { std.out(e.msg); }
    try { words.length(); } else with e { std.out(e.msg); }
    try { york.name.upper(); } else with e { std.out(e.msg); }
    try { york.greet(); } else with e { std.out(e.msg); }
    try { words.l::push(1); } else with e { std.out(e.msg); }
    try { words::sort; } else with e { std.out(e.msg); }
    try { std.print(1); } else with e { std.out(e.msg); }
    try { std.otu(1); } else with e { std.out(e.msg); }
    try { use.encode("a"); } else with e { std.out(e.msg); }

    // Fields.
    try { york.name.upper; } else with e { std.out(e.msg); }
    try { york.greet; } else with e { std.out(e.msg); }
    try { york.jid; } else with e { std.out(e.msg); }
    try { york::read_here; } else with e { std.out(e.msg); }
    try { york::write_here; } else with e { std.out(e.msg); }
    try { york::inherited; } else with e { std.out(e.msg); }

    // Null is called by its name.
    try { "a" + null; } else with e { std.out(e.msg); }
    try { null[0]; } else with e { std.out(e.msg); }
    try { york ++> null; } else with e { std.out(e.msg); }

    // Filters. In parentheses, or with no second comparison, "and" and "or" give a value.
    try { std.out(node::city(people > 1 and people < 5)); } else with e { std.out(e.msg); }
    try { std.out(node::city(name == "Ely" or people == 2)); } else with e { std.out(e.msg); }
    try { std.out(node::city(people == (2 or limit > 1)).name, node::city(people == 0 or 2).name); } else with e { std.out(e.msg); }
}
