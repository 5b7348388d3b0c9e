"""The dashboard without a browser: the requests that Dash's own scripts would send, and what `assets/link.js` does."""

import base64
from functools import cache
from urllib.parse import parse_qsl, urlencode

import orjson

from popproj.web.app import create_app
from popproj.web.years import in_year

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


def shelved(*contents):
    """Files of population, as a shelf holds them."""
    texts = (base64.b64encode(content).decode() for content in contents)
    return [{"kind": "population", "name": f"{at}.csv", "content": text} for at, text in enumerate(texts)]


class Tab:
    """A browser tab. `server` has `get` and `post`, as the clients of Flask and httpx do.

    A tab that `waits` also gets the bands, which come once the sliders rest.
    """

    may_fail = False

    def __init__(self, link="", own=None, server=None, waits=False, **visit):
        self.server, self.own, self._visit, self._waits = server or client(), dict(own or {}), visit, waits
        self._callbacks = _callbacks(self.server)
        self.query, self.notices, self.download, self.layout = link, [], None, []
        self._stores = {
            name: {"id": name} for name in ("resting-link", "opening", "opened", "complete", "export", "dialog")
        }
        self._open()

    @property
    def link(self):
        return dict(parse_qsl(self.query))

    @property
    def props(self):
        shown = [each["props"] for each in components(self.layout) if "id" in each["props"]]
        return self._stores | {key_of(props["id"]): props for props in shown}

    def visit(self):
        files = {name: held["content"] for name, held in self.own.items()}
        return {"query": self.query, "own": self.own, "files": files, **self._visit}

    def _open(self):
        if self._post("opening", "data", self.visit()):
            opened = self._stores["opened"]["data"]
            self.layout, self._opens, self.store = opened["layout"], opened["opens"], {"link": opened["key"]}
            self._settle(opened["status"])

    def _settle(self, status):
        self.status, self.query = status, status["query"]
        self.notices += [notice["text"] for notice in status["notices"]]
        assert self.may_fail or "went wrong" not in str(self.notices)
        self.props[key_of(self.store)]["data"] = self.visit()
        if status["reopen"]:
            self._open()
        elif self._waits and status["incomplete"] == "slow" and self._post("resting-link", "data", self.visit()):
            outputs, props = orjson.loads(self._stores["complete"]["data"]["outputs"]), self.props
            for output, (content, _) in zip(_outputs(self._callback(self.store, "data")), outputs, strict=False):
                props[output["id"]][output["property"]] = in_year(content, status["year"])

    def exhibits(self, part):
        """The `figure` or the `text` of each exhibit on the page, by its key."""
        found = {}
        for each in components(self.layout):
            if str(identity := each["props"].get("id")).startswith("exhibit-"):
                text, *graphs = (
                    inner["props"] for inner in components(each["props"]["children"]) if "id" in inner["props"]
                )
                if part == "text" or each["type"] == "Figure":
                    found[identity.removeprefix("exhibit-")] = (
                        text["children"] if part == "text" else graphs[0]["figure"]
                    )
        return found

    def edit(self, *edits):
        """Some keys and texts in turn, all sent in one request."""
        keys, self.notices = edits[::2], []
        self.query += "&" + urlencode([(f"edit.{key}", text) for key, text in zip(keys, edits[1::2], strict=True)])
        if any(key.partition(".")[0] in self._opens for key in keys):
            self._open()
        elif self._post(self.store, "data", self.visit()):
            self._settle(next(props["data"] for key, props in self.props.items() if key.endswith("-status")))
        return self

    def click(self, label, place=0):
        """A button or a link that records edits."""
        found = [each["props"] for each in components(self.layout) if "data-edits" in each["props"]]
        edits = [props["data-edits"] for props in found if label in (props["children"], props.get("title"))][place]
        return self.edit(*(part for pair in parse_qsl(edits, keep_blank_values=True) for part in pair))

    def type_table(self, key, *rows, column=""):
        """The first row is the columns' keys."""
        lines = [
            [column],
            *([place, *row] for place, row in zip(("id", *map(str, range(len(rows)))), rows, strict=False)),
        ]
        return self.edit(key, "\n".join(map("\t".join, lines)))

    def paste(self, text, row=0, column=None, then=None, grid=0):
        """Into one of the page's grids. `then` changes the rows that the grid shows until it has the paste."""
        grid = [each["props"] for each in components(self.layout) if each["type"] == "AgGrid"][grid]
        context = grid["dashGridOptions"]["context"]
        columns = ["id", *context["columns"]]
        pastes = [{"rows": grid["rowData"], "row": row, "column": column or columns[1], "text": text}]
        first = ["", orjson.dumps({"turn": 1, "pastes": pastes}).decode()]
        shown = [dict(each) for each in grid["rowData"]]
        if then:
            then(shown)
        lines = [first, columns, *([each.get(name, "") for name in columns] for each in shown)]
        self.edit(context["key"], "\n".join(map("\t".join, lines)))
        if pasted := self.status["marks"].get(context["key"], {}).get("pasted"):
            grid["rowData"] = pasted["rows"]
        return self

    def press(self, identity):
        return self.send(identity, "n_clicks", 1)

    def upload(self, identity, content):
        return self.send(identity, "contents", "data:;base64," + base64.b64encode(content).decode())

    def send(self, identity, name, value):
        self.notices = []
        changes = self._post(identity, name, value)
        if "download" in changes:
            self.download = base64.b64decode(changes["download"]["data"]["content"])
        if change := changes.get("change", {}).get("data"):
            self.own |= {change["keep"]["name"]: change["keep"]} if change["keep"] else {}
            self.edit(*(part for pair in parse_qsl(change["edits"], keep_blank_values=True) for part in pair))
            self.notices += [notice["text"] for notice in change["notices"]]
        return self

    def _post(self, identity, name, value):
        """The properties that the reply has changed."""
        reply = self.server.post(CALLBACK, json=self.request(identity, name, value))
        assert reply.status_code in (200, 204), reply.text
        answer, shown = orjson.loads(reply.text or "{}"), self.props
        if trouble := answer.get("sideUpdate", {}).get("trouble", {}).get("data"):
            assert "went wrong" not in trouble["en"]
            self.notices = [trouble["en"]]
            return {}
        for key, props in answer.get("response", {}).items():
            shown[key].update(props)
        return answer.get("response", {})

    def _callback(self, identity, name):
        shown = self.props
        return next(
            each
            for each in self._callbacks
            if {"id": key_of(identity), "property": name} in each["inputs"]
            and all(spec["id"] in shown for spec in _outputs(each))
        )

    def request(self, identity, name, value):
        """The body that is posted when a component's property has changed."""
        shown, callback = self.props, self._callback(identity, name)
        shown[key_of(identity)][name] = value

        def found(spec):
            if '["ALL"]' in spec["id"]:
                return [found({"id": key_of(self.store), "property": "data"})]
            props = shown.get(spec["id"], {})
            return {
                "id": props.get("id", spec["id"]),
                "property": spec["property"],
                "value": props.get(spec["property"]),
            }

        return {
            "output": callback["output"],
            "outputs": _outputs(callback) if callback["output"].startswith("..") else _outputs(callback)[0],
            "inputs": list(map(found, callback["inputs"])),
            "state": list(map(found, callback["state"])),
            "changedPropIds": [f"{key_of(identity)}.{name}"],
        }


@cache
def _callbacks(server):
    return [each for each in orjson.loads(server.get("/_dash-dependencies").text) if not each["clientside_function"]]


def _outputs(callback):
    named = [] if callback["no_output"] else callback["output"].strip(".").split("...")
    return [dict(zip(("id", "property"), each.rsplit(".", 1), strict=True)) for each in named]
