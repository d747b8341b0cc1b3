from collections.abc import Callable


class Account:
    def __init__(self, balance: int = 0) -> None:
        self.balance = balance

    def fee(self, amount: int) -> int:
        return 1

    def pay(self, amount: int, times: int = 1) -> None:
        self.balance += amount * times - self.fee(amount)


class Savings(Account):
    def fee(self, amount: int) -> int:
        return super().fee(amount) + amount % 3


class Shared(Account):
    def __init__(self, owners: int) -> None:
        self.balance = owners

    def fee(self, amount: int) -> int:
        return 0


def scaler(k: int) -> Callable[[int], int]:
    return lambda x: x * k % 101


def settle(rounds: int) -> int:
    total = 0
    for i in range(rounds):
        scale = scaler(i)
        for account in [Account(), Savings(balance=i), Shared(2)]:
            account.pay(scale(7))
            account.pay(amount=i, times=2)
            if isinstance(account, Savings):
                total -= 1
            total += max(account.balance, 10) % 1000
    return total


print(settle(200000))
