// The year control. Figures and texts come for all years at once (see years.py), and the chosen year's are shown.
((popproj) => {
  function resolved(node, year) {
    if (node === null || typeof node !== "object" || typeof node[0] === "number") return node;
    if (node.byYear) return node.byYear.at(Math.min(Math.max(year - node.firstYear, 0), node.byYear.length - 1));
    if (Array.isArray(node)) return node.map((each) => resolved(each, year));
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, resolved(value, year)]));
  }

  popproj.texts = new Map(); // What stands in each slot of the page.
  popproj.fillSlots = ([status], year) => {
    if (!status?.slots) throw dash_clientside.PreventUpdate;
    const { triggered, outputs_list: outputs } = dash_clientside.callback_context;
    const yearAlone = triggered.length === 1 && triggered[0].prop_id === "year.value";
    const filled = ({ id: { slot, part, yearly } }) => {
      const content = status.slots[part][slot];
      if (content === undefined || (yearAlone && !yearly)) return dash_clientside.no_update;
      const shown = yearly ? resolved(content, year ?? Infinity) : content;
      if (part === "figure") return shown;
      // Dash builds children anew even if they are the same, which takes time.
      const before = popproj.texts.get(slot);
      return popproj.texts.set(slot, JSON.stringify(shown)).get(slot) === before ? dash_clientside.no_update : shown;
    };
    return outputs.map((parts) => parts.map(filled));
  };

  popproj.play = (clicks, ticks, year, first, last, stopped) => {
    const pressed = dash_clientside.callback_context.triggered_id === "play";
    const next = pressed ? (stopped && year >= last ? first : year) : Math.min(year + 1, last);
    const stops = pressed ? !stopped : stopped || next >= last;
    return [next, stops, stops ? "icon play" : "icon pause"];
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
