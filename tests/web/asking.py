"""The dashboard without a browser: the requests that Dash's own scripts would send, and what `assets/link.js` does."""

import base64
from functools import cache
from urllib.parse import parse_qsl, urlencode

import orjson

from popproj.web.app import create_app

CALLBACK = "/_dash-update-component"


@cache
def client():
    return create_app(offline=True).server.test_client()


def components(node):
    """Every Dash component in a layout."""
    if isinstance(node, list):
        for child in node:
            yield from components(child)
    elif isinstance(node, dict) and "props" in node:
        yield node
        yield from components(node["props"].get("children"))


def key_of(identity):
    return identity if isinstance(identity, str) else orjson.dumps(identity, option=orjson.OPT_SORT_KEYS).decode()


class Tab:
    """A browser tab. `server` has `get` and `post`, as the clients of Flask and httpx do."""

    def __init__(self, link="", own=None, server=None, **visit):
        self.server, self.own, self._visit = server or client(), dict(own or {}), visit
        self._callbacks = _callbacks(self.server)
        self.query, self.notices, self.download = link, [], None
        self._open()

    @property
    def link(self):
        return dict(parse_qsl(self.query))

    def _open(self):
        self.props = {name: {"id": name} for name in ("shell", "opening", "opened")}
        self.send("opening", "data", self.visit())
        self.layout = self.props["shell"]["children"]
        self.props |= {
            key_of(each["props"]["id"]): each["props"] for each in components(self.layout) if "id" in each["props"]
        }
        opened = self.props["opened"]["data"]
        self.query, self.notices = opened["query"], self.notices + opened["notices"]
        self.props["here"] = {"id": "here", "data": self.visit()}
        if "link" in self.props:
            self.send("link", "data", self.visit())
            self.status = self.props[key_of({"status": self.link.get("page", "overview")})]["data"]
            self.notices += self.status["notices"]

    def visit(self):
        return {"query": self.query, "own": self.own, **self._visit}

    def exhibits(self, part):
        """What has come for each slot's `figure` or `text`."""
        return self.status.get("slots", {}).get(part, {})

    def press(self, identity):
        return self.send(identity, "n_clicks", 1)

    def type(self, identity, text):
        self.props[key_of(identity)]["value"] = text
        return self.send(identity, "n_submit", 1)

    def upload(self, identity, content):
        return self.send(identity, "contents", "data:;base64," + base64.b64encode(content).decode())

    def send(self, identity, name, value):
        reply = self.server.post(CALLBACK, json=self.request(identity, name, value))
        assert reply.status_code in (200, 204), reply.text
        answer = orjson.loads(reply.text or "{}")
        changes = answer.get("response", {}) | answer.get("sideUpdate", {})
        for key, props in changes.items():
            self.props.get(key, {}).update(props)
        if trouble := changes.get("trouble", {}).get("data"):
            assert "went wrong" not in trouble["notice"]["en"]
            self.notices = [trouble["notice"]["en"]]
        if "download" in changes:
            self.download = base64.b64decode(changes["download"]["data"]["content"])
        if order := changes.get("order", {}).get("data"):
            if kept := order.get("keep"):
                self.own[kept["name"]] = kept
            self.query = urlencode({key: text for key, text in (self.link | order["changes"]).items() if text})
            self.notices = order.get("notices", [])
            self._open()
        return self

    def request(self, identity, name, value):
        """The body that is posted when a component's property has changed."""
        self.props[key_of(identity)][name] = value
        callback = next(
            each
            for each in self._callbacks
            if any(spec["property"] == name and _fits(spec["id"], identity, identity) for spec in each["inputs"])
            and all(self._found(spec, identity) is not None for spec in _outputs(each))
        )
        outputs = [self._found(spec, identity, values=False) for spec in _outputs(callback)]
        return {
            "output": callback["output"],
            "outputs": outputs[0] if len(outputs) == 1 else outputs,
            "inputs": [self._found(spec, identity) for spec in callback["inputs"]],
            "state": [self._found(spec, identity) for spec in callback["state"]],
            "changedPropIds": [f"{key_of(identity)}.{name}"],
        }

    def _found(self, spec, trigger, values=True):
        name = spec["property"]
        found = [
            {"id": props["id"], "property": name} | ({"value": props.get(name)} if values else {})
            for props in self.props.values()
            if _fits(spec["id"], props["id"], trigger)
        ]
        return found if '["ALL"]' in spec["id"] else next(iter(found), None)


@cache
def _callbacks(server):
    return [each for each in orjson.loads(server.get("/_dash-dependencies").text) if not each["clientside_function"]]


def _outputs(callback):
    named = [] if callback["no_output"] else callback["output"].strip(".").split("...")
    return [dict(zip(("id", "property"), each.rsplit(".", 1), strict=True)) for each in named]


_pattern = cache(orjson.loads)


def _fits(pattern, identity, trigger):
    if isinstance(identity, str) or not pattern.startswith("{"):
        return pattern == identity
    wanted = _pattern(pattern)
    return wanted.keys() == identity.keys() and all(
        value == ["ALL"] or identity[key] == (trigger[key] if value == ["MATCH"] else value)
        for key, value in wanted.items()
    )
