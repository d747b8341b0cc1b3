# base64, hashlib and uuid.
import base64;
import hashlib;
import uuid;
import from attempts { attempt }

with entry {
    print(base64.b64encode("héllo?>".encode()), base64.urlsafe_b64encode(b"\xfb\xff"), base64.b32encode(b"hi"), base64.b16encode(b"hi"));
    print(base64.b64decode("aGk=\n"), base64.urlsafe_b64decode("-_8="), base64.encodebytes(bytes(60)), base64.decodebytes(b"aG\nk="));
    attempt(base64.b64decode, "aGk");
    attempt(base64.b64encode, "text");

    digest = hashlib.sha256(b"a");
    digest.update(b"bc");
    print(digest.hexdigest(), hashlib.md5(b"").hexdigest(), len(hashlib.sha1().digest()));
    attempt(hashlib.md5, "text");

    fresh = uuid.uuid4();
    print(fresh.version, len(fresh.hex), uuid.UUID(str(fresh)) == fresh, fresh == uuid.uuid4());
    print(repr(uuid.uuid5(uuid.NAMESPACE_DNS, "example.org")), uuid.UUID(**{"int": 1}).urn);
    attempt(uuid.UUID, "123");
}
