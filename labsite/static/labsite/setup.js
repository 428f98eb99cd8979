// A new laboratory is most likely in its founder's time zone.
"use strict";

const zones = document.querySelector("form[data-untouched] [name=time_zone]");
const ownZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zones && [...zones.options].some((option) => option.value === ownZone)) zones.value = ownZone;
