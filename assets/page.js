// What only the browser can do for a page: focus, menus, the clipboard, and noticing that the server is gone.
((popproj) => {
  const set = (id, props) => dash_clientside.set_props(id, props);
  const all = (selector) => document.querySelectorAll(selector);
  const element = (type, props) => ({ namespace: "dash_html_components", type, props });
  let [words, notices, waits] = [{}, [], []];
  let focused, checking;

  popproj.tell = (more, { replace = false } = {}) => {
    const before = notices.join();
    notices = [...new Set([...(replace ? [] : notices), ...more])];
    if (notices.join() === before) return;
    const close = element("Button", { children: words.close, className: "quiet dismiss" });
    set("notices", { children: notices.length ? [...notices.map((children) => element("P", { children })), close] : [] });
  };
  popproj.tellOf = (key) => popproj.tell([words[key]]);

  popproj.showBusy = (busy) => {
    document.body.classList.toggle("busy", busy);
    waits.forEach(clearTimeout);
    if (!busy) return document.body.classList.remove("slow");
    waits = [setTimeout(() => document.body.classList.add("slow"), 400), setTimeout(checkConnection, 5000)];
  };

  // A page has been built anew, so the control that had the focus is another element.
  popproj.arrive = (page) => {
    words = page.words;
    popproj.texts.clear();
    [document.title, document.documentElement.lang] = [page.title, page.language];
    popproj.tell(page.notices);
    if (!page.draws) popproj.showBusy(false);
    const lost = () => document.activeElement === document.body && focused !== undefined;
    const refocus = () => (document.getElementById(focused) ?? all("main")[0])?.focus({ preventScroll: true });
    setTimeout(() => lost() && refocus(), 50);
  };

  popproj.showReadings = ({ notices: more, levers = {}, caveats }) => {
    popproj.tell(more);
    // Each change costs Dash a pass over the whole page, so what stands there already is left alone.
    const shown = (id) => document.getElementById(typeof id === "string" ? id : JSON.stringify(id));
    const write = (id, children) => shown(id)?.textContent !== children && set(id, { children });
    for (const [part, { level, remark, path, untouched }] of Object.entries(levers)) {
      const box = shown({ level: part });
      // A level that is being typed stays, whatever comes from the server meanwhile.
      if (!box?.dataset.typing && box?.value !== level) set({ level: part }, { value: level });
      write(`${part}-remark`, remark);
      if (shown(`${part}-path`)?.getAttribute("src") !== path) set(`${part}-path`, { src: path });
      if (shown({ reset: part })?.disabled !== untouched) set({ reset: part }, { disabled: untouched });
    }
    if (caveats !== undefined) write("caveats", caveats);
  };

  popproj.showDialog = (content) => void (content && document.getElementById("dialog").showModal());

  async function checkConnection() {
    if (checking) return;
    checking = true;
    const answers = () => fetch("healthz", { cache: "no-store" }).then((reply) => reply.ok, () => false);
    if (!(await answers())) {
      set("offline", { children: words.lost });
      do await new Promise((resolve) => setTimeout(resolve, 1500));
      while (!(await answers()));
      set("offline", { children: "" });
      popproj.redraw("page");
    }
    checking = false;
  }
  const failed = ({ name, responseStatus: status }) => name.includes("_dash-update") && (status === 0 || status > 500);
  new PerformanceObserver((list) => list.getEntries().some(failed) && checkConnection()).observe({ type: "resource" });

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

  addEventListener("focusin", ({ target }) => (focused = target.id));
  addEventListener("input", ({ target }) => (target.dataset.typing = "1"));
  addEventListener("focusout", ({ target }) => delete target.dataset?.typing);
  addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter") delete target.dataset.typing;
    if (/^\S$/.test(key)) target.closest(".dash-dropdown-content")?.querySelector("[type=search]")?.focus();
    if (key !== "Escape") return;
    target.closest(".menu[open]")?.querySelector("summary").focus();
    all(".menu[open]").forEach((menu) => (menu.open = false));
  });

  // If closing a notice took the focus from a box with a wrong value, the notice would come back.
  addEventListener("mousedown", (event) => event.target.matches(".dismiss") && event.preventDefault());
  addEventListener("click", async ({ target }) => {
    const used = target.closest("button:not(.copy), a");
    used?.closest(".menu")?.querySelector("summary").focus(); // A dialog that opens gives the focus back to it.
    all(".menu[open]").forEach((menu) => (menu.open = menu.contains(target) && !used));
    if (target.matches(".skip")) all("main")[0].focus();
    if (target.matches(".print")) print();
    if (target.matches(".close")) target.closest("dialog").close();
    if (target.matches(".dismiss")) popproj.tell([], { replace: true });
    if (target.matches(".copy")) {
      getSelection().selectAllChildren(target.previousSibling); // Without HTTPS there is no clipboard to write to.
      await navigator.clipboard?.writeText(target.previousSibling.textContent);
      target.classList.toggle("copied", Boolean(navigator.clipboard));
      setTimeout(() => target.classList.remove("copied"), 2000);
    }
  });

  // The free edition of AG Grid has no paste of several cells, so the server lays them out: see grids.py.
  addEventListener("paste", (event) => {
    const [holder, pasted] = [event.target.closest?.(".grid > [id]"), event.clipboardData.getData("text")];
    if (!holder || (event.target.matches("input") && !/[\t\n]/.test(pasted.trim()))) return;
    const id = JSON.parse(holder.id);
    const grid = dash_ag_grid.getApi(id);
    const { rowIndex: row, column } = grid.getFocusedCell();
    const columns = grid.getColumns().filter((each) => each.getColDef().editable).map((each) => each.getColId());
    event.preventDefault();
    grid.stopEditing(true);
    set(id, { cellValueChanged: [{ pasted, row, column: column.getColId(), columns, time: Date.now() }] });
  });
})(((window.dash_clientside ??= {}).popproj ??= {}));
