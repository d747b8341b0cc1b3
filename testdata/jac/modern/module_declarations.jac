# typing, enum, abc and dataclasses.
import from abc { ABC, abstractmethod }
import from dataclasses { asdict, dataclass, field, replace }
import from enum { Enum, Flag, IntEnum, auto, unique }
import from typing { Any, Callable, Generic, NamedTuple, Optional, TYPE_CHECKING, TypedDict, TypeVar, cast }
import from attempts { attempt }

glob T = TypeVar("T"),
     Handler = Callable[[int], Optional[Any]];

class Box(Generic[T]) {
    def init(self: Box, item: T) {
        self.item = item;
    }
}

class Pair(NamedTuple) {
    has left: int,
        right: str = "r";
}

class Row(TypedDict) {
    has name: str;
}

class Shape(ABC) {
    @abstractmethod
    def area(self: Shape) -> float { }

    @property
    @abstractmethod
    def sides(self: Shape) -> int { }
}

class Dot(Shape) {
    has sides: int = 0;

    def area(self: Dot) -> float {
        return 0.0;
    }
}

@dataclass(order=True)
class Task {
    has rank: int,
        tags: list = field(default_factory=list);
}

@unique
enum Rank(IntEnum) { LOW = auto(), HIGH = auto() }

enum Mode(Flag) { READ = auto(), WRITE = auto() }

with entry {
    print(Box[int](3).item, cast(str, 1), TYPE_CHECKING, Pair(1), Pair(1, "x")[1], Row(name="n"));
    print(Dot().area(), isinstance(Dot(), Shape));
    attempt(Shape);

    (first, second) = (Task(2), Task(1));
    first.tags.append("mine");
    print(sorted([first, second]), asdict(first), replace(second, rank=2) == Task(2));

    print(Rank.HIGH + 1, Rank(1).name, Mode.READ | Mode.WRITE, Mode.READ in Mode(3), list(Enum("Side", "LEFT RIGHT")));
    attempt(Rank, 3);
}
