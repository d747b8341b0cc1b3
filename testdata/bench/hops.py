from __future__ import annotations


class Airport:
    def __init__(self, gates: int) -> None:
        self.gates = gates
        self.flights: list[Flight] = []


class Flight:
    def __init__(self, to: Airport, fare: int) -> None:
        self.to, self.fare = to, fare


def reach(start: Airport) -> int:
    stops = dict.fromkeys([flight.to for flight in start.flights if flight.fare < 70])
    ends = dict.fromkeys([flight.to for stop in stops for flight in stop.flights])
    return len([end for end in ends if end.gates >= 20])


size = 30000
airports = [Airport(i % 50) for i in range(size)]
for i in range(size):
    for k in range(1, 11):
        airports[i].flights.append(Flight(airports[(i * 11 + k * k * 53) % size], (i * 3 + k * 17) % 100))
print(sum([reach(airport) for airport in airports]))
