def rounds(limit: int) -> int:
    count = 0
    for first in range(1, limit):
        a, b = first, 2 * limit - 1
        while a != 0:
            if a % 2 == 0:
                a = a // 2
            elif a < b:
                a, b = b - a, a
            else:
                a = a - b
            count += 1
    return count


print(rounds(200000))
