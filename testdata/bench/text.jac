# Building, scanning and splitting strings.
def shift(text: str) -> str {
    out = "";
    for ch in text {
        if ch.isalpha() { out += chr((ord(ch) - 97 + 3) % 26 + 97); } else { out += ch; }
    }
    return out;
}
with entry {
    text = " ".join([f"word{i % 977} of line {i}" for i in range(60000)]);
    lines = [part.strip().upper().replace("R", "_") for part in shift(text).split("olqh")];
    print(len(text), len(set(lines)), sum([len(line) for line in lines if line.startswith("1")]));
}
