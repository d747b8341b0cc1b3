# Calls of a node's abilities by name.
node meter {
    has reading = 0, step = 0;
    can advance { reading = (reading * 3 + step) % 1000003; }
    can twice { ::advance; ::advance; }
}
walker init {
    meter = spawn node::meter;
    for i = 0 to i < 1000000 by i += 1: meter::twice(step=i);
    std.out(meter.reading);
}
