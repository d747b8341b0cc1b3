global fares = 0;

node stop {
    has anchor name, riders = 0, notes = {};
    has private code = "s3";
}

edge road { has km; }

walker init {
    root {
        north = spawn here +[road(km=2.5)]+> node::stop(name="north", riders=3);
        south = spawn north <+[road(km=4)]+> node::stop(name="south", riders=5);
        south.notes["transfer"] = north;
        south.notes["kind"] = int;
        south.notes["next"] = -->;
        south.notes["about"] = north.context;
    }
}

walker bus {
    has aboard = 0;
    root: take -->;
    stop {
        aboard += here.riders;
        global.fares += here.riders;
        report [here.name, aboard];
        ignore here;
        take -->;
        yield;
    }
}

walker show { root: take -->; stop { report here.context; ignore here; take -->; } with exit { report global.fares; } }

walker idle { has waiting = ["for", "work"]; report waiting; }
