# A mock gives its outputs unchanged and in turn, whatever the type and the options.
import from byllm.lib { Model, MockLLM, MockToolCall }
import byllm.llm;
import from jac_cloud.core.archetype { NodeAnchor }

obj Pet { has name: str, legs: int = 4; }
def feed(name: str) { print("feeding", name); }
def fail { raise ValueError("goes to the model, not to the program"); }

glob rex = Pet("Rex");
glob llm = Model(
    model_name="mockllm",
    outputs=[rex, "not an int", MockToolCall(feed, {"name": "Rex"}), MockToolCall(tool=fail, args={}), ["fed"], "one by one", rex]
);
glob later = MockLLM(config={"outputs": [1]});

def pet -> Pet by llm();
def count -> int by llm(temperature=0);
def care -> list by llm(tools=[feed, fail]);
def tell -> str by llm(stream=True);
def one -> int by later();

with entry {
    print(pet() is rex, count(), care());
    print(list(tell()), Pet(name="Tom" by llm()), one());
    try { pet(); } except RuntimeError as e { print(e); }
    print(isinstance(later, byllm.llm.Model), hasattr(llm, "api_key"));
    try { NodeAnchor.Collection.find({}); } except NotImplementedError as e { print(e); }
}
