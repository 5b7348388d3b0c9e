// The link is the dashboard's only state. This file keeps it in the address bar and hands it to the callbacks.
// Functions on `popproj` are clientside callbacks, declared with `in_browser` in popproj/web.
((popproj) => {
  const LONGEST_QUERY = 3000; // Servers refuse long addresses, so a longer link stands after a #. As in link.py.
  const set = (id, props) => dash_clientside.set_props(id, props);
  const language = (navigator.languages.find((tag) => /^(en|sv)\b/i.test(tag)) ?? "en").slice(0, 2).toLowerCase();
  const address = location.origin + location.pathname.replace(/embed$/, "");
  const embedded = location.pathname.endsWith("/embed");
  let parameters, written, timer, yearTimer;
  let lastEdit = {};
  let drawing = false; // Figures have been asked for, and have not come.
  let dragged = false; // A slider has moved since then.

  const query = () => parameters.toString().replace(/%3A|%2C|%7E/g, decodeURIComponent);
  const linkAt = (path) => path + (query().length > LONGEST_QUERY ? "#" : "?") + query();
  const visit = (withFiles, patient = false) => {
    const own = popproj.ownBaselines(withFiles ? [...parameters.values()] : []);
    return { data: { query: query(), language, address, embedded, own, patient } };
  };

  function writeAddress(newEntry) {
    written = new URL(linkAt(location.pathname), location.href).href;
    if (written === location.href) return;
    history[newEntry ? "pushState" : "replaceState"](null, "", written);
    // dcc.Location then knows the address. It can wait until the figures have been drawn.
    setTimeout(() => dispatchEvent(new PopStateEvent("popstate")), 200);
  }

  function change(changes) {
    const changed = Object.entries(changes).filter(([key, text]) => (parameters.get(key) ?? "") !== text);
    changed.forEach(([key, text]) => (text ? parameters.set(key, text) : parameters.delete(key)));
    set("here", visit(true));
    return changed.map(([key]) => key);
  }

  // `what` is "page" or "figures". A patient request waits for slow work, such as bands.
  popproj.redraw = (what, { withFiles = false, patient = false } = {}) => {
    clearTimeout(timer);
    [drawing, dragged] = [!patient, false];
    popproj.showBusy(true);
    if (what === "figures") set("link", visit(withFiles, patient));
    else set("opening", { data: { ...visit(true).data, time: Date.now() } });
  };

  // On the first visit, on Back and Forward, and when a link in the page is followed.
  popproj.follow = async (href) => {
    if (!href || location.href === written) return;
    const given = new URLSearchParams((location.hash.includes("=") ? location.hash : location.search).slice(1));
    await popproj.loadOwnBaselines();
    // A link in the page has no version, and names only what it changes.
    if (parameters && !given.has("v")) change(Object.fromEntries(given));
    else parameters = given;
    change({ v: parameters.get("v") ?? "1" });
    writeAddress(false);
    popproj.tell([], { replace: true });
    popproj.redraw("page");
  };

  popproj.opened = (page) => {
    parameters = new URLSearchParams(page.query);
    writeAddress(false);
    change({});
    popproj.arrive(page);
  };

  // An action on the server has changed the link: see `change_link` in wiring.py.
  popproj.obey = async (order) => {
    const controls = dash_clientside.callback_context.states_list[0];
    if (order.keep) await popproj.keepBaseline(order.keep);
    if (order.forget) await popproj.forgetBaseline(order.forget);
    const changed = change(order.changes);
    if (changed.length || order.notices?.length) popproj.tell(order.notices ?? [], { replace: true });
    if (!changed.length && order.redraw !== "again") return;
    writeAddress(true);
    for (const { id, value } of controls.filter((each) => changed.includes(each.id.parameter))) {
      const text = parameters.get(id.parameter) ?? id.default;
      set(id, { value: typeof value === "number" ? Number(text) : text });
    }
    popproj.redraw(order.redraw);
  };

  // Puts the value of the control that was used into the link, and tells whether that changed it.
  function takeControl() {
    const { triggered, triggered_id: id } = dash_clientside.callback_context;
    if (!id || triggered.length > 1 || triggered[0].value == null) return null;
    const text = String(triggered[0].value);
    if (text === (parameters.get(id.parameter) ?? id.default)) return { id };
    const cleared = id.clears.split(" ").filter((key) => parameters.has(key));
    change({ [id.parameter]: text === id.default ? "" : text, ...Object.fromEntries(cleared.map((key) => [key, ""])) });
    popproj.tell([], { replace: true });
    return { id, changed: true, cleared: cleared.length > 0 };
  }

  popproj.setParameter = () => {
    const edit = takeControl();
    if (!edit) return;
    // A run of key presses on one slider is one step for the Back button.
    writeAddress(lastEdit.key !== edit.id.parameter || Date.now() - lastEdit.time > 800);
    lastEdit = { key: edit.id.parameter, time: Date.now() };
    if (edit.changed || dragged) popproj.redraw(edit.cleared ? "page" : edit.id.redraw);
  };

  // Dash drops a reply once a newer request is out, so a drag waits for each reply before it asks again.
  popproj.whileDragging = () => {
    if (!takeControl()?.changed) return;
    if (drawing) dragged = true;
    else popproj.redraw("figures");
  };

  popproj.showStatus = ([status]) => {
    if (!status) return;
    drawing = false;
    popproj.showReadings(status);
    if (dragged) popproj.redraw("figures");
    else if (status.unfinished) timer = setTimeout(() => popproj.redraw("figures", { patient: true }), 250);
    else popproj.showBusy(false);
  };

  popproj.handleTrouble = ({ notice, retry }) => {
    drawing = false;
    if (retry === "later") timer = setTimeout(() => popproj.redraw("figures", { patient: true }), 600);
    else if (retry) popproj.redraw(retry === "page" ? "page" : "figures", { withFiles: true, patient: true });
    else popproj.showBusy(false);
    if (notice) popproj.tell([notice[document.documentElement.lang]], { replace: true });
  };

  popproj.rememberYear = (year, stopped, last) => {
    if (stopped && change({ year: year === last ? "" : String(year) }).length) {
      clearTimeout(yearTimer); // Safari refuses more than a few changes of address a second.
      yearTimer = setTimeout(() => writeAddress(false), 300);
    }
    return year;
  };

  popproj.showLink = () => set("shared-link", { children: linkAt(address) });
})(((window.dash_clientside ??= {}).popproj ??= {}));
