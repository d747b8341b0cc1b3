import bisect;
import heapq;
import from attempts { attempt }

with entry {
    heap = [9, 4, 7, 1, 8, 2];
    heapq.heapify(heap);
    heapq.heappush(heap, 3);
    print(heap);
    print(heapq.heappop(heap), heapq.heappushpop(heap, 0), heapq.heapreplace(heap, 10), heap);
    print(heapq.nlargest(2, ["bb", "a", "cc"], key=len), heapq.nsmallest(3, range(100, 0, -1)), list(heapq.merge([1, 4], [2, 3])));
    attempt(heapq.heappop, []);
    attempt(heapq.heappush, [(1, {})], (1, {"a": 1}));

    marks = [10, 20, 20, 30];
    bisect.insort(marks, 25);
    print(marks, bisect.bisect_left(marks, 20), bisect.bisect(marks, 20), bisect.bisect(["a", "ccc"], 2, key=len));
}
