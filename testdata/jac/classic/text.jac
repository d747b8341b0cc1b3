// Escapes in strings, and JSON in them.
walker init {
    // A surrogate pair is one character. Halves that make no pair stay as they are written.
    for text in ["\ud83c\udf75", "\uD83C\uDF75\ud83c\udf70!", "\U0001F375", "\u00e9\u00e8", "\ud83c", "\udf75\ud83c", "\ud83c\u0041", "\ud83c\udf7"] {
        std.out(text, text.list.length);
    }
    std.out("\ud83c\udf75" == '"\\ud83c\\udf75"'.s::load_json);

    for text in ['{"a": [1]}', '[{"a": 1}, 2]', '3.5', '"word"', 'null', '[1,'] {
        try { std.out(text.dict, text.dict.type); } else with e { std.out(e["type"]); }
    }
}
