// The year control. Figures and texts come for all years at once (see years.py), and the chosen year's are shown.
((popproj) => {
  function resolved(node, year) {
    if (node === null || typeof node !== "object" || typeof node[0] === "number") return node;
    if (node.byYear) return node.byYear.at(Math.min(Math.max(year - node.firstYear, 0), node.byYear.length - 1));
    if (Array.isArray(node)) return node.map((each) => resolved(each, year));
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, resolved(value, year)]));
  }

  popproj.showYear = (complete, year, status) => {
    if (complete?.serial !== status.serial) throw dash_clientside.PreventUpdate;
    const isNew = dash_clientside.callback_context.triggered.some((each) => each.prop_id === "complete.data");
    const bringsSlowWork = isNew && status.incomplete === "slow";
    if (isNew && !bringsSlowWork && (year ?? status.year) === status.year) throw dash_clientside.PreventUpdate;
    return JSON.parse(complete.outputs).map(([content, isYearly]) =>
      isYearly || bringsSlowWork ? resolved(content, year ?? status.year) : dash_clientside.no_update,
    );
  };

  popproj.play = (clicks, ticks, year, first, last, stopped) => {
    const pressed = dash_clientside.callback_context.triggered_id === "play";
    const next = pressed ? (stopped && year >= last ? first : year) : Math.min(year + 1, last);
    const stops = pressed ? !stopped : stopped || next >= last;
    return [next, stops, stops ? "icon play" : "icon pause"];
  };
})(((window.dash_clientside ??= {}).popproj ??= {}));
