// A dialogue system. The conversation is a graph of states, and the walker
// "talk" yields after each answer, so the next command goes on where it stopped.

global patience = 2;

node state {
    has anchor name, says, visits = 0;
    can count with talk entry { visits += 1; }
    can speak { visitor.answer = says; }
}

// A state that fills a slot from what the caller says before it lets them on.
node question: state {
    has slot, pattern;
    can listen {
        found = regex.search(pattern, visitor.utterance);
        if found: visitor.slots[slot] = found["match"];
    }
}

node summary: state {
    can speak {
        ::state:speak;
        for slot, filled in visitor.slots:
            visitor.answer = visitor.answer.s::replace("<" + slot + ">", filled);
    }
}

node farewell: state;
node ticket { has anchor number, facts, private opened; }

edge intent { has words = []; }
edge filled;

graph script {
    has anchor start;
    spawn {
        start = spawn node::state(name="start", says="Is it about a parcel or a refund?");
        parcel = spawn start +[intent(words=["parcel", "delivery"])]+>
            node::question(name="parcel", says="What is the parcel's number?", slot="parcel", pattern="[A-Z]{2}[0-9]+");
        town = spawn parcel +[filled]+>
            node::question(name="town", says="Which town is it going to?", slot="town", pattern="(?<=to )[A-Z][a-z]+");
        traced = spawn town +[filled]+> node::summary(name="traced", says="We will trace <parcel> to <town>. Anything else?");
        refund = spawn start +[intent(words=["refund", "money"])]+>
            node::question(name="refund", says="How much was it?", slot="amount", pattern="[0-9]+");
        repaid = spawn refund +[filled]+> node::summary(name="repaid", says="We will repay <amount>. Anything else?");
        bye = spawn node::farewell(name="bye", says="Goodbye.");
        [traced, repaid] +[intent(words=["yes"])]+> start;
        [start, traced, repaid] +[intent(words=["no", "bye"])]+> bye;
    }
}

walker init { spawn here ++> graph::script; }

// Gives the state that the words lead to, or null.
walker understand {
    has utterance, anchor next;
    words = regex.findall("[a-z]+", utterance.s::lower);
    for e in -[intent]->.edge {
        for word in e.words {
            if word in words { next = e.node[0]; disengage; }
        }
    }
}

walker open_ticket {
    has facts, anchor number;
    number = (--> node::ticket).length + 1;
    spawn here ++> node::ticket(number=number, facts=facts.d::copy, opened=std.time_now());
}

walker talk {
    has utterance = "", answer, slots = {}, misses = 0, asked = false;

    root { take --> node::state; skip; }

    if asked {
        next = null;
        question {
            here::listen;
            if here.slot in slots: next = -[filled]->[0];
        }
        if not next: next = spawn here walker::understand(utterance=utterance);
        if next {
            asked = false;
            misses = 0;
            take next;
            skip;
        }
        misses += 1;
        if misses > global.patience: disengage report "I will fetch a colleague.";
    }

    here::speak;
    summary {
        answer = "Ticket " + (spawn net.root() walker::open_ticket(facts=slots)).str + ". " + answer;
        slots = {};
    }
    farewell: disengage report answer;
    if misses > 0: answer = "Sorry? " + answer;
    asked = true;
    report answer;
    yield take here;
}

walker tickets { for t in --> node::ticket: report t.info["context"]; }

test "a refund needs an amount" with graph::script by walker::understand(utterance="I want my MONEY back") {
    assert next.name == "refund" and next.slot == "amount";
}
