"""Results as charts, without Dash.

The modules named for a subject (`over_time`, `by_age`, `alternatives`, …) describe a chart as plain data: see `chart`.
`plotly_figure` draws that description for the dashboard and the library, and `reports` makes tables and pictures of it.
"""
