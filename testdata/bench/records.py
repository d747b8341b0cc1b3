import heapq
from collections import defaultdict, deque


def summary(count: int) -> int:
    orders = [{"shop": i % 40, "day": i % 31, "price": i * 37 % 500} for i in range(count)]
    takings: dict[tuple[int, int], int] = defaultdict(int)
    dearest: list[tuple[int, int]] = []
    recent: deque[dict[str, int]] = deque()
    for _ in range(3):
        for order in orders:
            takings[(order["shop"], order["day"])] += order["price"]
            heapq.heappush(dearest, (order["price"], order["shop"]))
            if len(dearest) > 50:
                heapq.heappop(dearest)
            recent.append(order)
            if len(recent) > 9:
                recent.popleft()
    return sum([total for (shop, day), total in takings.items() if shop < day]) + dearest[0][0] + recent[-1]["day"]


print(summary(150000))
