import re;
import from attempts { attempt }

with entry {
    m = re.search(r"(?P<day>\d+) (?P<month>\w+)(, (\d{4}))?", "on 14 März, late");
    print(m, m.group(), m["month"], m.groups(), m.groupdict(), m.span(2), m.lastgroup, m.expand(r"\g<month>/\1"));
    print(re.match("b", "ab"), re.fullmatch("a|ab", "ab"), re.compile("b").match("ab", 1));
    print(re.findall(r"\w+", "naïve café_2"), re.findall(r"(\w)=(\d)?", "a=1 b="), re.findall("x*", "axb"));
    print([(m.start(), m[0]) for m in re.finditer(r"(?<=\$)\d+(?!%)", "$5 $7% $12")]);
    print(re.split(r"\s*([;,])\s*", "a , b;c", maxsplit=1), re.split(r"\b", "to be"));
    print(re.sub(r"(\w+) \1", r"\1", "the the end"), re.subn("a", "o", "banana", count=2));
    print(re.sub(r"\d+", lambda m: any : str(int(m[0]) * 2), "3 and 40"), re.sub(b"\\s", b"_", b"a b"));
    print(re.findall("^é.$", "Éa\néb", re.I | re.M), re.findall("a.b", "a\nb", flags=re.DOTALL), re.findall(r"(?x) a \  b  # note", "a b"));
    print(re.findall(r"[^\W\d]+", "ab12é"), re.findall(r"[]a-]+", "a]-b"), re.findall(r"\w+", "é1", re.ASCII), re.findall("<.+?>", "<a><b>"));
    print(re.escape("1+1 (a.b)"), re.compile("a+", re.I), re.compile("(a)(?P<b>b)").groups);
    for pattern in ["(a", "a**", "[z-a]", r"\q", r"(a)\2"] {
        attempt(re.compile, pattern);
    }
    attempt(re.search, "a", 5);
    attempt(m.group, 9);
}
