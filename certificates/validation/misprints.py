"""Where a source disagrees with its own inputs, and which value the software follows."""

from django.utils.translation import gettext_lazy

MISPRINTS = [
    (
        gettext_lazy("UNI report, eq. 2.18, 2.22, 3.6"),
        gettext_lazy("The constants 745.15, 273.15 and 273.16 should be 754.15, 273.16 and 273.15."),
    ),
    (
        gettext_lazy("UNI report, figure 2.7"),
        gettext_lazy("The table only fits with a = −1.85184e-2 (not −1.65184e-2) and 80.195 °C in row 2."),
    ),
    (
        gettext_lazy("UNI report, water cell"),
        gettext_lazy("An uncertainty is added as if a correction. Without it: 0.0099997 °C, u = 0.55 mK."),
    ),
    (
        gettext_lazy("Martínez, eq. 1.4, table 1.3"),
        gettext_lazy("Both sides need a logarithm, and the mercury point has lost its minus sign."),
    ),
    (
        gettext_lazy("DKD-R 5-1, eq. 8 and 10"),
        gettext_lazy("The equations subtract the other way from the results, which we follow."),
    ),
    ("DKD-R 5-1, A.2", gettext_lazy("The deviation in ohms comes to 0.527 K, where 0.60 K is printed.")),
    (gettext_lazy("Glass guide, eq. 5"), gettext_lazy("The number of emergent degrees is left out of the product.")),
    (
        gettext_lazy("Glass guide, C.2 and C.3"),
        gettext_lazy("The history gives 5.2 µΩ a day over 223 days, so the correction is negative."),
    ),
    (
        gettext_lazy("Glass guide, table C10"),
        gettext_lazy("We follow table C6's stem corrections, 0.50 and 0.95, and take off the ice point."),
    ),
    (
        gettext_lazy("Glass guide, table C11"),
        gettext_lazy("A figure given with ± is treated as a whole width. We always ask for half-widths."),
    ),
    (
        gettext_lazy("Glass guide, table C20"),
        gettext_lazy("The corrections at 75, 150 and 225 °C have lost their minus signs."),
    ),
    (
        gettext_lazy("Glass guide, annex D"),
        gettext_lazy("The degrees of freedom do not follow from the rows, and eq. D.2 lacks a half."),
    ),
    (gettext_lazy("Bath guide, 7.1"), gettext_lazy("The lower limit of 83.3137 Ω should be 84.3137 Ω.")),
]
