# References of two hops, with filters on the edges and on the nodes.
node Airport { has gates: int; }
edge Flight { has fare: int; }
with entry {
    size = 30000;
    airports = [Airport(gates=i % 50) for i in range(size)];
    for i in range(size) {
        for k in range(1, 11) {
            airports[i] +>: Flight(fare=(i * 3 + k * 17) % 100) :+> airports[(i * 11 + k * k * 53) % size];
        }
    }
    print(sum([len([airport ->:Flight:fare < 70:-> ->:Flight:->](?gates >= 20)) for airport in airports]));
}
