# Methods that are overridden, constructors written out, keyword and default arguments, closures.
obj Account {
    has balance: int = 0;
    def fee(amount: int) -> int { return 1; }
    def pay(amount: int, times: int = 1) -> None { self.balance += amount * times - self.fee(amount); }
}
obj Savings(Account) {
    override def fee(amount: int) -> int { return super.fee(amount) + amount % 3; }
}
obj Shared(Account) {
    def init(owners: int) { self.balance = owners; }
    override def fee(amount: int) -> int { return 0; }
}
def scaler(k: int) -> object { return lambda x: int : x * k % 101; }
def settle(rounds: int) -> int {
    total = 0;
    for i in range(rounds) {
        scale = scaler(i);
        for account in [Account(), Savings(balance=i), Shared(2)] {
            account.pay(scale(7));
            account.pay(amount=i, times=2);
            if isinstance(account, Savings) { total -= 1; }
            total += max(account.balance, 10) % 1000;
        }
    }
    return total;
}
with entry { print(settle(200000)); }
