# Building a tree of folders, and walking all of it again and again.
node Folder { has size: int; }
walker Usage {
    has used: int = 0;
    can measure with Folder entry { self.used += here.size; visit [-->]; }
}
with entry {
    folders = [Folder(size=1)];
    for i in range(1, 250000) {
        folder = Folder(size=i % 13);
        folders[(i - 1) // 3] ++> folder;
        folders.append(folder);
    }
    print(sum([(folders[0] spawn Usage()).used for _ in range(12)]));
}
