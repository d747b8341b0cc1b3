node Cell {
    has text: str;
}

edge Next {}

with entry {
    root ++> Cell("a") +>: Next :+> Cell('say "<b>"');
    print(printgraph());
    print(printgraph(depth=1, format="mermaid"));
    print(printgraph(edge_type=["Next"], format="json"));
}
