{% include "runs/report.js" %}
{% include ["charts/charts.js", "runs/charts.js"] ignore missing %}
{% include "runs/finder.js" %}
