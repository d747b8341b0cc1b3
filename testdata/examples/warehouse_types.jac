// The types of warehouse.jac.

node place { has anchor name; }
node aisle: place;

node shelf: place {
    has room, free, chilled = false;
    can measure {
        free = room;
        for count in (-[holds]->).count: free -= count;
    }
}

node cold_shelf: shelf { has chilled = true; }
node lot { has anchor product, count; }

edge holds { has since; }

type receipt { has product, picked = 0, shelves = []; }
