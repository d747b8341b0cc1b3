import logging;
import sys;

class Keeper(logging.Handler) {
    def init(self: Keeper) {
        super.init();
        self.kept = [];
    }

    def emit(self: Keeper, record: any) {
        self.kept.append((record.levelno, record.getMessage()));
    }
}

with entry {
    logging.basicConfig(stream=sys.stdout, level=logging.INFO, format="%(levelname)-8s %(name)s: %(message)s");
    logging.debug("not shown");
    logging.info("%d hens and %s", 3, "a fox");

    (farm, coop) = (logging.getLogger("farm"), logging.getLogger("farm.coop"));
    farm.setLevel("ERROR");
    coop.warning("not shown, since its parent says so");
    keeper = Keeper();
    farm.addHandler(keeper);
    coop.error("shown and kept");
    farm.propagate = False;
    coop.critical("only kept");
    print(keeper.kept, coop.getEffectiveLevel(), coop is logging.getLogger("farm.coop"), logging.getLevelName(30), coop);

    handler = logging.StreamHandler(sys.stdout);
    handler.setFormatter(logging.Formatter("{filename}:{lineno} {message} {who}", style="{"));
    farm.addHandler(handler);
    farm.error("seen by", extra={"who": "Al"});
}
