from django.urls import path

from instruments.views import calculators

urlpatterns = [
    path("calculators/", calculators.index, name="calculators"),
    path("calculators/temperature/", calculators.convert, {"given": "resistance"}, name="calculate-temperature"),
    path("calculators/resistance/", calculators.convert, {"given": "temperature"}, name="calculate-resistance"),
    path("calculators/fit/", calculators.fit, name="calculate-fit"),
    path("calculators/corrections/", calculators.fit_corrections, name="calculate-correction"),
]
