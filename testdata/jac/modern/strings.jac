# Literals and f-strings.
with entry {
    print("a" 'b' """c""", r"\n\d", "\x41\u00e9\101\t|", "say \"so\"", b"\x00a", len("😀é"), 0x1F + 0o7 + 0b1 + 1_000, 1e3, .5);
    (name, width, price) = ("Zoë", 8, 1234.5);
    print(f"{name!r:>{width}}|{name:*^7}|{price:,.2f}|{price:10.3e}|{255:#x}|{5:03b}|{0.256:.1%}|{-3:+d}");
    print(f"{width=} {price = :.0f} {{literal}} {name!a} {'x'.join(['a', 'b'])} {f"{width:02}"} { {'k': 1}['k'] }\n");
    print(f"""{
        width * 2
    } lines""", f"{(lambda n: int : n + 1)(1)} {width != 8} {name[1:]}", rf"\d{width}");
    print("%5.1f|%-4s|%03d|%r" % (2.25, "ab", 7, "q"), "{1}{0}{k.real:>3}".format("a", "b", k=5));
}
