class Meter:
    def __init__(self) -> None:
        self.reading = self.step = 0

    def advance(self) -> None:
        self.reading = (self.reading * 3 + self.step) % 1000003

    def twice(self, step: int) -> None:
        self.step = step
        self.advance()
        self.advance()


def main() -> None:
    meter = Meter()
    for i in range(1000000):
        meter.twice(i)
    print(meter.reading)


main()
