{% include "pages/report.js" %}
{% include "pages/charts.js" %}
{% include "pages/finder.js" %}
