// The year control. Figures and texts come for all years at once (see years.py), and the chosen year's are shown.
((popproj) => {
  function resolved(node, year) {
    if (node === null || typeof node !== "object" || typeof node[0] === "number") return node;
    if (node.byYear) return node.byYear.at(Math.min(Math.max(year - node.firstYear, 0), node.byYear.length - 1));
    if (Array.isArray(node)) return node.map((each) => resolved(each, year));
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, resolved(value, year)]));
  }

  popproj.inYear = (content, year) => (content == null ? dash_clientside.no_update : resolved(content, year ?? 9999));

  popproj.play = (clicks, ticks, year, first, last, stopped) => {
    const pressed = dash_clientside.callback_context.triggered_id === "play";
    const next = pressed ? (stopped && year >= last ? first : year) : Math.min(year + 1, last);
    const stops = pressed ? !stopped : stopped || next >= last;
    return [next, stops, stops ? "icon play" : "icon pause"];
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
