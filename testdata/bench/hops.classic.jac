# References of two hops, with filters on the edges and on the nodes.
node airport: has gates;
edge flight: has fare;
walker reach {
    has anchor found;
    found = (-[flight(fare < 70)]-> -[flight]-> node::airport(gates >= 20)).length;
}
walker init {
    size = 30000;
    airports = [];
    for i = 0 to i < size by i += 1: airports.l::append(spawn node::airport(gates=i % 50));
    for i = 0 to i < size by i += 1 {
        for k = 1 to k < 11 by k += 1 {
            airports[i] +[flight(fare=(i * 3 + k * 17) % 100)]+> airports[(i * 11 + k * k * 53) % size];
        }
    }
    total = 0;
    for airport in airports: total += spawn airport walker::reach;
    std.out(total);
}
