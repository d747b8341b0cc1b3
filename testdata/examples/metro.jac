// A small metro: init builds the map, and route finds the quickest way across it.

node station { has anchor name; }
node depot { has anchor name, trains = 4; }
edge red { has minutes; }
edge blue { has minutes; }

walker init {
    harbour = spawn here ++> node::station(name="Harbour");
    market = spawn harbour <+[red(minutes=3)]+> node::station(name="Market");
    castle = spawn market <+[red(minutes=9)]+> node::station(name="Castle");
    museum = spawn market <+[blue(minutes=2)]+> node::station(name="Museum");
    park = spawn museum <+[blue(minutes=4)]+> node::station(name="Park");
    park <+[blue(minutes=1)]+> castle;
    spawn museum ++> node::depot(name="Works");
}

walker route {
    has goal, best = {};

    root {
        first = -->[0];
        best[first.name] = {"minutes": 0, "via": [first.name]};
        take first;
    }
    station {
        for next in <--> node::station {
            so_far = best[here.name];
            minutes = so_far.minutes + next.edge[0].minutes;
            if next.name not in best or minutes < best[next.name].minutes {
                best[next.name] = {"minutes": minutes, "via": so_far.via + [next.name]};
                take next;
            }
        }
    }
    with exit { report best.d::get(goal); }
}
