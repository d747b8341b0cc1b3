"""A small social network. Each user is a master, whose root holds one profile.

    root --> Profile --Wrote--> Post <--Answers-- Comment <--Wrote-- Profile
             Profile --Likes--> Post
             Profile --Follows--> Profile

Everyone may read everything, and attach things to a profile or a post. Only
its author can change or delete one: the machine sees to that, not this code.
"""

import from datetime { datetime, timezone }

edge Wrote {}
edge Follows {}
edge Likes {}
edge Answers {}

node Profile {
    has handle: str, bio: str = "";

    def card -> dict {
        return {
            "handle": self.handle,
            "bio": self.bio,
            "follows": handles([self ->:Follows:->]),
            "followers": handles([self <-:Follows:<-])
        };
    }
}

"""What posts and comments have in common."""
node Message {
    has text: str, written: datetime = datetime.now(timezone.utc);

    def author -> Profile {
        return [self <-:Wrote:<-][0];
    }

    def view -> dict {
        return {"id": jid(self), "by": self.author().handle, "text": self.text};
    }

    can reword with edit entry {
        self.text = visitor.text;
    }

    can vanish with remove entry {
        del self;
    }
}

node Comment(Message) {}

node Post(Message) {
    def view -> dict {
        comments = sorted([self <-:Answers:<-], key=lambda c: Comment : c.written);
        return {
            **super.view(),
            "likes": handles([self <-:Likes:<-]),
            "comments": [c.view() for c in comments]
        };
    }
}

def handles(profiles: list[Profile]) -> list[str] {
    return sorted(p.handle for p in profiles);
}

def everyone -> list[Profile] {
    return [allroots() --> (`?Profile)];
}

def named(handle: str) -> Profile {
    for profile in everyone()(?handle == handle) {
        return profile;
    }
    raise LookupError(f"nobody is called {handle}");
}

"""The profile of whoever runs the command, wherever the walker stands."""
def me -> Profile {
    for profile in [root --> (`?Profile)] {
        return profile;
    }
    raise LookupError("you have no profile yet: run the walker join");
}

"""Makes your profile, or changes it."""
walker join {
    has handle: str, bio: str = "";

    can find with `root entry {
        mine = [-->(`?Profile)];
        if any(p.handle == self.handle and p not in mine for p in everyone()) {
            raise ValueError(f"the handle {self.handle} is taken");
        }
        visit mine else {
            profile = Profile(self.handle);
            here ++> profile;
            grant(here, level=ReadPerm);
            grant(profile, level=ConnectPerm);
            visit profile;
        }
    }

    can fill with Profile entry {
        (here.handle, here.bio) = (self.handle, self.bio);
        report here.card();
    }
}

walker people {
    can show with `root entry {
        for handle in handles(everyone()) {
            report named(handle).card();
        }
    }
}

walker follow {
    has handle: str;

    can link with `root entry {
        other = named(self.handle);
        if other is not me() and other not in [me() ->:Follows:->] {
            me() +>:Follows:+> other;
        }
        report me().card();
    }
}

walker unfollow {
    has handle: str;

    can unlink with `root entry {
        me() del ->:Follows:-> named(self.handle);
        report me().card();
    }
}

walker post {
    has text: str;

    can publish with `root entry {
        new = Post(self.text);
        me() +>:Wrote:+> new;
        grant(new, level=ConnectPerm);
        report new.view();
    }
}

# These start on a post or a comment: walker run like -nd ID

walker edit {
    has text: str;
}

walker remove {}

walker like {
    can mark with Post entry {
        if here not in [me() ->:Likes:->] {
            me() +>:Likes:+> here;
        }
        report here.view();
    }
}

walker unlike {
    can unmark with Post entry {
        me() del ->:Likes:-> here;
        report here.view();
    }
}

walker comment {
    has text: str;

    can answer with Post entry {
        new = Comment(self.text);
        me() +>:Wrote:+> new +>:Answers:+> here;
        report new.view();
    }
}

"""Gathers your posts and those of the people you follow, newest first."""
walker gather {
    has posts: list[Post] = [];

    can start with `root entry {
        visit [[me()] + [me() ->:Follows:->] ->:Wrote:-> (`?Post)];
    }

    can keep with Post entry {
        self.posts.append(here);
    }

    can order with exit {
        self.posts.sort(key=lambda p: Post : p.written, reverse=True);
    }
}

walker feed(gather) {
    has limit: int = 20;

    can show with exit {
        for item in self.posts[:self.limit] {
            report item.view();
        }
    }
}
