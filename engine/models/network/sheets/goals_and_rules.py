"""The settings, and the sheets that say what a plan aims for, must keep to and must withstand."""

from engine.case.schema import GOALS as GOALS_NAME
from engine.case.schema import SHARE, Key, Number, Sheet, Word, settings_sheet
from engine.models.network.sheets.columns import DESTINATIONS, ORIGINS, PERIOD, SITE_OR_LEVEL

MEASURES = ("open", "flow", "share", "sources", "within")

SETTINGS = settings_sheet(
    ("cost", "profit"),
    Word(
        "single_source", "Whether each customer receives everything from one site.", ("yes", "no"), (), "no"
    ),
    Word("span", "How long one period is, such as year or month. It only words the results.", default=""),
    Word("distance_unit", "The unit of every distance, and of each per km figure.", ("km", "mile"), (), "km"),
    Number(
        "detour", "How much longer the way is than a straight line, such as 1.3.", default=1, positive=True
    ),
    Number(
        "risk_level",
        "The bad-case cost is the mean of the scenarios beyond this share: 0.9 means the worst tenth.",
        SHARE,
        default=0.9,
        most=1,
    ),
    Number("min_service", "The least share of all demand that is delivered.", SHARE, default=0, most=1),
)
SCENARIOS = Sheet(
    "Scenarios",
    "Ways in which the future may turn out. Sites are chosen once, and the flows in each scenario.",
    (Key("scenario", "The scenario's name.", defines="scenario"),),
    (Number("probability", "How likely it is. They add up to 1.", SHARE, most=1),),
    optional=True,
)
OUTAGES = Sheet(
    "Outages",
    "What sites lose in a scenario.",
    (Key("scenario", "One of Scenarios.", refers=("scenario",)), SITE_OR_LEVEL, PERIOD),
    (Number("lost", "The share of its capacity. At 1 it handles, buys and makes nothing.", SHARE, most=1),),
    optional=True,
)
GOALS = Sheet(
    GOALS_NAME,
    "Up to four goals besides cost. Each is counted in columns named like the costs: unit_co2, co2_per_km.",
    (Key("goal", "Your own word, or one that is built in: service, distance, bad_case_cost."),),
    (
        Word("sense", "min (also if blank) where less is better, max where more is.", ("min", "max"), (), ""),
        Word("unit", "What it is counted in, such as kg.", default=""),
    ),
    optional=True,
)
RULES = Sheet(
    "Rules",
    "Your business rules. Each bounds a measure from below, from above or both, in every scenario.",
    (Key("rule", "Your name for the rule."),),
    (
        Word(
            "measure",
            "open: sites that are open. flow: units shipped. share: that flow, of all that is shipped there. "
            "sources: sites that ship to each place. within: the share of demand served from near enough.",
            choices=MEASURES,
        ),
        Word("from", "A place or a level. Blank for all.", refers=ORIGINS, default=""),
        Word("to", "A place or a level. Blank for all.", refers=DESTINATIONS, default=""),
        Word("product", "Count only this product.", refers=("product",), default=""),
        Word("period", "Count only this period.", refers=("period",), default=""),
        Word("each", "Any of from, to, product, period: the rule holds for each separately.", default=""),
        Number("distance", "For within: the longest last lane that counts.", "{distance}", optional=True),
        Number("at_least", "The least that the measure may be.", optional=True),
        Number("at_most", "The most that it may be.", optional=True),
    ),
    optional=True,
)
