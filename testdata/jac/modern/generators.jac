import from attempts { attempt }

def averages {
    (total, count) = (0, 0);
    try {
        while True {
            total += (yield total / count if count else None);
            count += 1;
        }
    } except KeyError {
        yield "recovered";
    } finally {
        print("finished after", count);
    }
}

def leaves(tree: any) -> int {
    if not isinstance(tree, list) {
        yield tree;
        return 1;
    }
    found = 0;
    for branch in tree {
        found += (yield from leaves(branch));
    }
    return found;
}

def leaks_stop {
    yield next(iter([]));
}

with entry {
    mean = averages();
    print(next(mean), mean.send(4), mean.send(8), mean.throw(KeyError()));
    mean.close();
    print(next(mean, "empty"));

    walk = leaves([1, [2, [3]]]);
    print(next(walk), next(walk), next(walk));
    try {
        next(walk);
    } except StopIteration as stop {
        print("returned", stop.value);
    }

    lazy = (print("making", n) or n for n in range(3));
    print("nothing yet");
    print(any(lazy), list(lazy), list(lazy));
    attempt(list, leaks_stop());
    attempt(averages().send, 1);
}
