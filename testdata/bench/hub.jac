# Taking a hub's neighbours away one by one, by disconnecting and by deleting.
node Spoke { has n: int; }
with entry {
    hub = Spoke(n=-1);
    spokes = [Spoke(n=i) for i in range(400000)];
    for spoke in spokes { hub ++> spoke; }
    for spoke in spokes {
        if spoke.n % 3 == 0 { hub del --> spoke; } elif spoke.n % 3 == 1 { del spoke; }
    }
    print(sum([spoke.n for spoke in [hub -->]]));
}
