"""The social network, with a search by numpy and scikit-learn and a digest by a language model.

SOCIAL_MODEL names the model, and SOCIAL_MODEL_URL its server if that is not the usual one.
"""

import os;
import numpy;
import from byllm.lib { Model }
import from sklearn.feature_extraction.text { TfidfVectorizer }
import from sklearn.metrics.pairwise { cosine_similarity }

include social;

glob llm = Model(
    model_name=os.getenv("SOCIAL_MODEL", "ollama/llama3.2"),
    base_url=os.getenv("SOCIAL_MODEL_URL")
);

"""Finds the posts of your feed that are most like a query."""
walker search(gather) {
    has query: str, limit: int = 5;

    can rank with exit {
        if not self.posts {
            return;
        }
        words = TfidfVectorizer(stop_words="english");
        vectors = words.fit_transform([self.query] + [p.text for p in self.posts]);
        scores = cosine_similarity(vectors[:1], vectors[1:])[0];
        for i in numpy.argsort(-scores)[:self.limit] {
            if scores[i] > 0 {
                report {**self.posts[i].view(), "score": round(float(scores[i]), 2)};
            }
        }
    }
}

enum Mood { GLOOMY = "gloomy", CALM = "calm", CHEERFUL = "cheerful" }

obj Digest {
    has summary: str, topics: list[str], mood: Mood;
}

sem Digest.summary = "One sentence on what people are talking about";
sem Digest.topics = "At most three, of one word each";

"""Sum up these posts for someone who has been away."""
def summarise(posts: list[str]) -> Digest by llm(temperature=0.2);

walker digest(gather) {
    can tell with exit {
        if self.posts {
            report summarise([f"{p.author().handle}: {p.text}" for p in self.posts]);
        }
    }
}
