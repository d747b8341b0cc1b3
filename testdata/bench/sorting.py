def merge_sort(xs: list[int]) -> list[int]:
    if len(xs) < 2:
        return xs
    a, b = merge_sort(xs[: len(xs) // 2]), merge_sort(xs[len(xs) // 2 :])
    out, i, j = [], 0, 0
    while i < len(a) and j < len(b):
        if a[i] <= b[j]:
            out.append(a[i])
            i += 1
        else:
            out.append(b[j])
            j += 1
    return out + a[i:] + b[j:]


numbers = [i * 7919 % 1000003 for i in range(300000)]
words = sorted([str(n) for n in numbers])
pairs = sorted(numbers, key=lambda n: (n % 100, -n))
print(sorted(numbers)[1000], words[1000], pairs[1000], merge_sort(numbers[:100000])[1000])
