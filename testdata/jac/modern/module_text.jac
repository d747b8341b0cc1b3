# string, textwrap and pprint.
import string;
import textwrap;
import from pprint { pprint }
import from attempts { attempt }

with entry {
    print(string.ascii_letters[24:28], string.digits, string.punctuation, string.capwords("  of mice  AND men"));
    bill = string.Template("$who owes $$${sum}");
    print(bill.substitute({"who": "Al"}, sum=5), bill.safe_substitute(who="Bo"));
    attempt(bill.substitute, {});

    prose = "A well-known walker visits every node that it can reach, one after another.";
    print(textwrap.fill(prose, 24, subsequent_indent="  "));
    print(textwrap.wrap("abcdefgh ij", 3), textwrap.shorten(prose, 30));
    print(textwrap.indent(textwrap.dedent("    one\n      two\n"), "> "), end="");
    pprint({"z": list(range(12)), "a": {"deep": ["x" * 20, "y" * 20]}}, width=44);
}
