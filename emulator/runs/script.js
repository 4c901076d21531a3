{% include "runs/report.js" %}
{% include "runs/charts.js" %}
{% include "runs/finder.js" %}
