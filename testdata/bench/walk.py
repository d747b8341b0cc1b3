from __future__ import annotations

from collections import deque


class Folder:
    def __init__(self, size: int) -> None:
        self.size = size
        self.links: list[Link] = []


class Link:
    def __init__(self, parent: Folder, child: Folder) -> None:
        self.parent, self.child = parent, child


def usage(top: Folder) -> int:
    used, waiting = 0, deque([top])
    while waiting:
        folder = waiting.popleft()
        used += folder.size
        for link in folder.links:
            waiting.append(link.child)
    return used


folders = [Folder(1)]
for i in range(1, 250000):
    folder, parent = Folder(i % 13), folders[(i - 1) // 3]
    parent.links.append(Link(parent, folder))
    folders.append(folder)
print(sum([usage(folders[0]) for _ in range(12)]))
