<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="hennie" package="hennie" id="0" hostname="localhost" timestamp="{{ self.timestamp() }}" time="{{ self.seconds(report.findings()) }}" tests="{{ report.findings().len() }}" failures="{{ self.count(Verdict::Fails) }}" errors="0" skipped="{{ self.count(Verdict::Undecided) }}">
    <properties>
      {%- for seed in report.seeds() %}
      <property name="seed" value="{{ seed }}"/>
      {%- endfor %}
    </properties>
    {%- for findings in report.findings() %}
    <testcase classname="hennie" name="{{ crate::format::text::visible(findings.name()) }}" time="{{ self.seconds(std::slice::from_ref(findings)) }}">
      {%- if let Some(first) = findings.counterexamples.first() %}
      <failure type="{{ first.property() }}" message="{{ crate::format::text::visible(&first.failure().to_string()) }}">
        {%- for counterexample in findings.counterexamples %}{{ counterexample }}{% endfor -%}
      </failure>
      {%- else if findings.verdict() == Verdict::Undecided %}
      <skipped message="{{ crate::format::text::visible(&self.why_undecided(findings)) }}"/>
      {%- endif %}
    </testcase>
    {%- endfor %}
    <system-out>{{ crate::format::text::visible(&report.headline()) }}
      {%- for findings in report.findings() %}

{{ crate::format::text::visible(findings.name()) }}: {{ findings.statistics.cases }} cases, {{ findings.statistics.skipped }} skipped, {{ findings.statistics.proved }} proved, {{ findings.statistics.steps }} steps
{{ self.account(findings) }}
      {%- endfor %}</system-out>
    <system-err>
      {%- for warning in report.warnings() %}{{ crate::format::text::visible(warning) }}
      {% endfor -%}
    </system-err>
  </testsuite>
</testsuites>
