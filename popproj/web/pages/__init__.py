"""The pages, one module each. They stand under their tabs in the order in which they are imported here."""

# ruff: noqa: F401, I001
from popproj.web.pages import overview, map, variants, age_groups, birth_country
from popproj.web.pages import compare
from popproj.web.pages import plan, building, districts, forecast, follow_up
from popproj.web.pages import budget, report
from popproj.web.pages import assumptions, migration, advanced
from popproj.web.pages import uncertainty, accuracy
from popproj.web.pages import own_area
