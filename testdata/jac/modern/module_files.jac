# open, os, os.path, pathlib and io. The test runs in a folder of its own.
import os;
import from io { BytesIO, StringIO }
import from os { path }
import from pathlib { Path }
import from attempts { attempt }

with entry {
    os.makedirs("store/deep/er");
    os.makedirs("store/deep", exist_ok=True);
    with open("store/notes.txt", "w") as f {
        f.write("one\n");
        print("twö", file=f);
    }
    with open("store/notes.txt", "a") as f {
        f.writelines(["three"]);
    }
    with open("store/notes.txt") as f {
        print(repr(f.readline()), list(f), f.name, f.mode);
    }
    attempt(f.read);
    print(path.getsize("store/notes.txt"), os.stat("store/notes.txt").st_size, path.isfile("store"), path.isdir("store"), path.exists("no"));
    os.rename("store/notes.txt", "store/deep/moved.txt");
    print(sorted(os.listdir("store/deep")), list(os.walk("store")));
    attempt(open, "missing.txt");
    attempt(open, "store");
    attempt(open, "store/deep/moved.txt", "x");
    attempt(os.mkdir, "store");
    attempt(os.rmdir, "store");
    attempt(os.remove, "missing.txt");

    print(path.join("a", "/b", "c"), path.split("/a/b/"), path.splitext("a.b/.c.tar.gz"), path.normpath("a//./b/../c"));
    print(path.relpath("/a/b", "/a/c"), path.commonpath(["/a/b/c", "/a/b", "/a/bc"]), path.abspath("x") == os.getcwd() + "/x");
    os.environ["FARM"] = "hill";
    print(os.getenv("FARM"), os.environ.get("NO_FARM", "none"), path.expandvars("$FARM/${FARM}/$NO_FARM"));

    file = Path("store") / "deep" / "data.bin";
    print(repr(file), file.stem, file.suffix, file.parent.name, file.parts, file.with_suffix(".txt"), file.relative_to("store"));
    print(file.write_bytes(b"\x00\xff"), file.read_bytes(), file.stat().st_size, Path("store/deep/moved.txt").read_text().split());
    print(sorted(str(p) for p in Path("store").rglob("*.*")), [p.name for p in Path("store").iterdir()]);
    for p in file.parent.glob("*.*") {
        p.unlink();
    }
    for folder in ["store/deep/er", "store/deep", "store"] {
        os.rmdir(folder);
    }
    print(file.exists());

    text = StringIO("ab\ncd");
    print(text.readline(), text.tell(), text.read(), BytesIO(b"xyz").read(2));
}
