"""Where a source disagrees with its own inputs, and which value the software follows."""

MISPRINTS = [
    ("UNI report, eq. 2.18, 2.22, 3.6", "The constants 745.15, 273.15 and 273.16 should be 754.15, 273.16 and 273.15."),
    ("UNI report, figure 2.7", "The table only fits with a = −1.85184e-2 (not −1.65184e-2) and 80.195 °C in row 2."),
    ("UNI report, water cell", "An uncertainty is added as if a correction. Without it: 0.0099997 °C, u = 0.55 mK."),
    ("Martínez, eq. 1.4, table 1.3", "Both sides need a logarithm, and the mercury point has lost its minus sign."),
    ("DKD-R 5-1, eq. 8 and 10", "The equations subtract the other way from the results, which we follow."),
    ("DKD-R 5-1, A.2", "The deviation in ohms comes to 0.527 K, where 0.60 K is printed."),
    ("Glass guide, eq. 5", "The number of emergent degrees is left out of the product."),
    ("Glass guide, C.2 and C.3", "The history gives 5.2 µΩ a day over 223 days, so the correction is negative."),
    ("Glass guide, table C10", "We follow table C6's stem corrections, 0.50 and 0.95, and take off the ice point."),
    ("Glass guide, table C11", "A figure given with ± is treated as a whole width. We always ask for half-widths."),
    ("Glass guide, table C20", "The corrections at 75, 150 and 225 °C have lost their minus signs."),
    ("Glass guide, annex D", "The degrees of freedom do not follow from the rows, and eq. D.2 lacks a half."),
    ("Bath guide, 7.1", "The lower limit of 83.3137 Ω should be 84.3137 Ω."),
]
