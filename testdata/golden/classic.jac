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
    }
}

walker bus {
    has aboard = 0;
    root: take -->;
    stop {
        aboard += here.riders;
        report [here.name, aboard];
        ignore here;
        take -->;
        yield;
    }
}

walker idle { has waiting = ["for", "work"]; report waiting; }
