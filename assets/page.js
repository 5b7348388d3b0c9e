// What only the browser can do for a page: typing and clicks in their true order, notices, focus and the clipboard.
((popproj) => {
  const all = (selector) => document.querySelectorAll(selector);
  const element = (tag, textContent, className = "") => Object.assign(document.createElement(tag), { textContent, className });
  let [words, notices, focused] = [{ close: "×" }, [], {}];
  let typedIn, exports;

  // A notice lasts until its control is edited again, or until any edit once there has been time to read it.
  popproj.tell = (more, edited) => {
    const isOver = ({ key, time }) => edited === "*" || edited === key || (edited && Date.now() - time > 8000);
    notices = notices.filter((old) => !isOver(old) && !more.some(({ text }) => text === old.text));
    notices.push(...more.map((notice) => ({ ...notice, time: Date.now() })));
    const [shown, texts] = [document.getElementById("notices"), notices.map(({ text }) => text)];
    const parts = texts.length ? [...texts.map((text) => element("p", text)), element("button", words.close, "quiet dismiss")] : [];
    if (shown.textContent !== parts.map((part) => part.textContent).join("")) shown.replaceChildren(...parts);
  };
  popproj.tellOf = (key) => popproj.tell([{ text: words[key] }]);
  popproj.showOffline = (isLost) => void (document.getElementById("offline").textContent = isLost ? words.lost : "");
  popproj.showDialog = (content) => void (content && document.getElementById("dialog").showModal());

  // Dash tells of a choice a moment after its list has closed, and a layout that came in between would undo it.
  let chosenAt = 0;
  for (const type of ["click", "keydown"]) {
    addEventListener(type, ({ target }) => target.closest?.(".dash-dropdown-content") && (chosenAt = Date.now()), true);
  }
  popproj.isInUse = () =>
    popproj.held || Date.now() - chosenAt < 300 || all(".ag-cell-inline-editing, .dash-dropdown-content").length ||
    (document.activeElement.id.startsWith("box-") && Date.now() - focused.time < 500);

  popproj.showPage = (page) => {
    if (document.title !== page.title) scrollTo(0, 0);
    [words, exports, document.title, document.documentElement.lang] = [page.words, page.exports, page.title, page.language];
    // Plotly fetches a map's outlines from their address unless it finds them here: see `own_outlines` in maps.py.
    Object.assign((window.PlotlyGeoAssets ??= { topojson: {} }), page.outlines);
    document.getElementById("working").textContent = words.working;
    // A new layout has only the cells that could be used.
    for (const faults of all(".cell-errors")) {
      const text = page.status.marks[faults.id.replace("faults-", "")]?.messages ?? faults.textContent;
      if (text) popproj.tell([{ text: `${words.unused}\n${text}`, key: "unused" }]);
      faults.replaceChildren();
    }
    setTimeout(() => {
      popproj.showLink();
      if (!typedIn?.isConnected) takeBox();
      if (document.activeElement !== document.body || !focused.time) return;
      (document.getElementById(focused.id) ?? all("main")[0])?.focus({ preventScroll: true });
    }, 50);
    // A box that is being typed in keeps its text.
    const keepTyped = (_, node) => (typedIn && node?.id === typedIn.id ? { ...node, value: typedIn.value } : node);
    return typedIn ? JSON.parse(JSON.stringify(page.layout, keepTyped)) : page.layout;
  };

  // For screen readers: dcc's sliders and lists take no name, and it wraps real checkboxes in a role that hides them.
  new MutationObserver(() => {
    for (const thumb of all(".named-slider [role=slider]")) thumb.ariaLabel = thumb.closest(".named-slider").title;
    for (const list of all("button.dash-dropdown[aria-labelledby]")) {
      list.setAttribute("aria-describedby", list.getAttribute("aria-labelledby"));
      list.removeAttribute("aria-labelledby"); // Its <label> then names it.
      list.tabIndex = 0;
    }
    for (const each of all(".dash-options-list[role], .dash-options-list-option[aria-selected]")) {
      each.role = each.ariaSelected = null;
    }
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["aria-selected"] });

  // Dash would tell of a box only after the click that left it, so boxes and buttons are listened to here.
  function takeBox() {
    if (typedIn) popproj.edit(typedIn.id.slice(4), typedIn.value);
    typedIn = null;
  }
  addEventListener("input", ({ target }) => target.id.startsWith("box-") && (typedIn = target));
  addEventListener("focusin", ({ target }) => (focused = { id: target.id, time: Date.now() }));
  addEventListener("focusout", takeBox);
  addEventListener("focusout", () => setTimeout(popproj.showValues));
  addEventListener("pointerdown", ({ button }) => popproj.hold(button === 0), true);
  for (const type of ["pointerup", "pointercancel", "keyup", "blur"]) addEventListener(type, () => popproj.hold(false));
  addEventListener("keydown", ({ key, target, repeat }) => {
    if (repeat) popproj.hold(true);
    if (key === "Enter") takeBox();
    if (key === "Enter" && target.matches(".enter-presses input")) target.closest(".enter-presses").querySelector("button").click();
    if (/^\S$/.test(key)) target.closest(".dash-dropdown-content")?.querySelector("[type=search]")?.focus();
    if (key !== "Escape") return;
    target.closest(".menu[open]")?.querySelector("summary").focus();
    all(".menu[open]").forEach((menu) => (menu.open = false));
  });

  // Plotly does not redraw for paper, so the report's charts are drawn at the paper's width first.
  for (const [type, isForPaper] of [["beforeprint", true], ["afterprint", false]]) {
    addEventListener(type, () => {
      document.body.classList.toggle("for-paper", isForPaper);
      for (const plot of all(".report .js-plotly-plot")) window.Plotly.relayout(plot, { autosize: true });
    });
  }

  // The second half of a double click would land on whatever has taken the button's place.
  addEventListener("click", (event) => {
    if (event.detail < 2 || !event.target.closest("main button:not(#play, .dash-dropdown), [data-edits]")) return;
    event.stopPropagation();
    event.preventDefault();
  }, true);
  addEventListener("click", async (event) => {
    const { target } = event;
    const used = target.closest("button:not(.copy), a");
    used?.closest(".menu")?.querySelector("summary").focus(); // A dialog that opens gives the focus back to it.
    all(".menu[open]").forEach((menu) => (menu.open = menu.contains(target) && !used));
    if (used?.dataset.edits && !(used.href && (event.ctrlKey || event.metaKey || event.shiftKey))) {
      event.preventDefault();
      popproj.editAll(used.dataset.edits);
    }
    const exhibit = target.closest("[data-exhibit]")?.dataset.exhibit;
    if (exhibit && used) dash_clientside.set_props("export", { data: { exhibit, kind: used.value } });
    if (target.matches(".exports > summary")) {
      target.nextSibling?.remove();
      const buttons = exports.map(([value, label]) => Object.assign(element("button", label), { value }));
      target.parentNode.appendChild(element("div", "", "popup")).append(...buttons);
    }
    if (target.matches(".skip")) all("main")[0].focus();
    if (target.matches(".print")) print();
    if (target.matches(".close")) target.closest("dialog").close();
    if (target.matches(".dismiss")) popproj.tell([], "*");
    if (target.matches(".copy")) {
      getSelection().selectAllChildren(target.previousSibling); // Without HTTPS there is no clipboard to write to.
      await navigator.clipboard?.writeText(target.previousSibling.textContent);
      target.classList.toggle("copied", Boolean(navigator.clipboard));
      setTimeout(() => target.classList.remove("copied"), 2000);
    }
  });
})(((window.dash_clientside ??= {}).popproj ??= {}));
