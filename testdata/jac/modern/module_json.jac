import json;
import from io { StringIO }
import from attempts { attempt }

obj Pot {
    has litres: float;
}

class PotEncoder(json.JSONEncoder) {
    def <>default(self: PotEncoder, o: any) -> any {
        return {"pot": o.litres};
    }
}

with entry {
    data = {"b": [1, 2.5, None, True], "a": {"é": "line\n"}, "t": (1, ), "empty": [{}]};
    print(json.dumps(data));
    print(json.dumps(data, indent=2, sort_keys=True, ensure_ascii=False));
    print(json.dumps({1: 1e100, None: float("inf"), 2.5: 10 ** 20}, separators=(",", ":")));
    print(json.dumps([Pot(2)], <>default=vars), json.dumps(Pot(3), <>default=str), json.dumps(Pot(4), cls=PotEncoder));
    print(json.loads('{"n": -1e2, "big": 12345678901234567890, "s": "\\ud83d\\ude00", "n": 3}'), json.loads(b"[NaN]"));
    print(json.loads('[{"litres": 5}]', object_hook=lambda d: dict : Pot(**d)));

    file = StringIO();
    json.dump([1, "two"], file);
    file.seek(0);
    print(json.load(file));

    for text in ["", "{'a': 1}", "[1,\n 2", "[1] x", '"open'] {
        attempt(json.loads, text);
    }
    try {
        json.loads('{\n  "a" 1}');
    } except json.JSONDecodeError as e {
        print(e.msg, e.lineno, e.colno, e.pos, isinstance(e, ValueError));
    }
    attempt(json.dumps, {1, 2});
    attempt(json.dumps, {(1, 2): 3});
    attempt(json.loads, None);
}
