<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="hennie" tests="{{ report.constructions.len() }}" failures="{{ self.count("fails") }}" errors="0" skipped="{{ self.count("undecided") }}">
    <properties>
      {%- for seed in report.seeds %}
      <property name="seed" value="{{ seed }}"/>
      {%- endfor %}
    </properties>
    {%- for findings in report.constructions %}
    <testcase classname="hennie" name="{{ crate::format::text::visible(findings.name) }}">
      {%- if let Some(first) = findings.counterexamples.first() %}
      <failure type="{{ first.property() }}" message="{{ crate::format::text::visible(&first.failure.to_string()) }}">
        {%- for counterexample in findings.counterexamples %}{{ counterexample }}{% endfor -%}
      </failure>
      {%- else if !findings.tally.decided_something() %}
      <skipped message="nothing was checked within the budget"/>
      {%- endif %}
      <system-out>{{ findings.tally.cases }} cases, {{ findings.tally.skipped }} skipped, {{ findings.tally.proved }} proved, {{ findings.tally.steps }} steps</system-out>
    </testcase>
    {%- endfor %}
    <system-err>
      {%- for warning in report.warnings() %}{{ crate::format::text::visible(warning) }}
      {% endfor -%}
    </system-err>
  </testsuite>
</testsuites>
