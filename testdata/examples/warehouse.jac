// An inventory. Aisles hold shelves, shelves hold lots, and orders are picked oldest lot first.

import {node::*, edge::*, type::receipt} with "./warehouse_types.jac";

global low_water = 5;

graph floor {
    has anchor dock;
    digraph {
        dock [node=place, name=dock]
        east [node=aisle, name=east]
        west [node=aisle, name=west]
        e1 [node=shelf, name=e1, room=20]
        e2 [node=shelf, name=e2, room=10]
        w1 [node=cold_shelf, name=w1, room=8]
        dock -> { east west }
        east -> { e1 e2 }
        west -> w1
    }
}

walker init { spawn here ++> graph::floor; }

// Spreads a delivery over the shelves that suit it, depth first.
walker receive {
    has product, count, day, chilled = false, anchor placed = {};

    shelf {
        here::measure;
        if here.chilled == chilled and here.free > 0 {
            part = [count, here.free].l::min;
            spawn here +[holds(since=day)]+> node::lot(product=product, count=part);
            placed[here.name] = part;
            if (count -= part) == 0: disengage;
        }
    }
    take:dfs --> node::place;
    with exit {
        report placed;
        if count > 0: report:error = count.str + " of " + product + " do not fit";
    }
}

walker find_lots {
    has product, anchor found = [];
    shelf: for e in (-[holds]-> node::lot(product == product)).edge {
        found.l::append([e.since, e.node[0], here.name]);
    }
    take --> node::place;
    with exit { found = std.sort_by_col(found, 0); }
}

walker pick {
    has product, count;

    receipt = spawn type::receipt(product=product);
    for row in spawn here walker::find_lots(product=product) {
        lot = row[1];
        taken = [lot.count, count - receipt.picked].l::min;
        if taken == 0: break;
        lot.count -= taken;
        receipt.picked += taken;
        receipt.shelves.l::append(row[2]);
        if lot.count == 0: destroy lot;
    }
    assert receipt.picked == count;
    report receipt;
}

walker stock {
    has totals = {};

    lot: totals[here.product] = totals.d::get(here.product, 0) + here.count;
    take -->;
    with exit {
        low = [];
        for product, count in totals: if count < global.low_water: low.l::append(product);
        report {"totals": totals, "low": low};
    }
}

test "a delivery spills onto the next shelf" with graph::floor by walker::receive(product="nails", count=25, day=1) {
    assert placed == {"e1": 20, "e2": 5};
    assert here.name == "e2";
}

test "chilled goods skip the warm shelves" with graph::floor by walker::receive(product="milk", count=3, day=1, chilled=true) {
    assert std.get_report() == [{"w1": 3}];
}
