# Building a tree of folders, and walking all of it again and again.
node folder: has size;
walker usage {
    has anchor used = 0;
    used += here.size;
    take -->;
}
walker init {
    folders = [spawn node::folder(size=1)];
    for i = 1 to i < 250000 by i += 1 {
        parent = folders[((i - 1) / 3).int];
        folders.l::append(spawn parent ++> node::folder(size=i % 13));
    }
    top = folders[0];
    used = 0;
    for i = 0 to i < 12 by i += 1: used += spawn top walker::usage;
    std.out(used);
}
