# A seeded generator draws what Python's does.
import random;
import from attempts { attempt }

with entry {
    random.seed(2024);
    print(random.random(), random.randint(1, 100), random.randrange(0, 50, 5), random.uniform(-1, 1), random.getrandbits(70));
    deck = list(range(10));
    random.shuffle(deck);
    print(deck, random.choice("abcdef"), random.sample(deck, 3), random.sample(range(1000), 3));
    print(random.choices("abc", k=4), random.choices("abc", [8, 1, 1], k=4), random.sample("xy", 4, counts=[2, 5]));
    print(random.gauss(0, 1), random.gauss(0, 1), random.normalvariate(5, 2), random.expovariate(2), random.triangular(0, 4, 1));
    print([round(random.gammavariate(shape, 2), 9) for shape in [0.3, 0.9, 1, 2.5, 40]], round(random.betavariate(2, 5), 9));
    print(round(random.paretovariate(3), 9), round(random.weibullvariate(1, 2), 9), random.randbytes(5));

    state = random.getstate();
    first = random.random();
    random.setstate(state);
    print(first == random.random(), random.Random("seed").random(), random.Random(-7).randint(0, 10 ** 30));

    attempt(random.choice, []);
    attempt(random.randint, 5, 1);
    attempt(random.sample, [1], 2);
}
