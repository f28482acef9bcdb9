{#- Renders `JunitSuite` in src/report/junit.rs. -#}
<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="hennie" package="hennie" id="0" hostname="localhost" timestamp="{{ self.timestamp() }}" time="{{ "{:.3}"|format(self.total_seconds()) }}" tests="{{ tests.len() }}" failures="{{ self.count(ProblemElement::Failure) }}" errors="{{ self.count(ProblemElement::Error) }}" skipped="{{ self.count(ProblemElement::Skipped) }}">
    <properties>
      {%- for seed in seeds %}
      <property name="seed" value="{{ seed }}"/>
      {%- endfor %}
    </properties>
    {%- for test in tests %}
    <testcase classname="hennie" name="{{ self::escape_invisible(&self.full_name(test)) }}" time="{{ "{:.3}"|format(test.time.as_secs_f64()) }}">
      {%- if let Some(problem) = test.problem %}
      <{{ problem.element.tag() }}{% if let Some(kind) = problem.kind %} type="{{ kind }}"{% endif %} message="{{ problem.message }}">{{ problem.text }}</{{ problem.element.tag() }}>
      {%- endif %}
    </testcase>
    {%- endfor %}
    <system-out>{{ output }}</system-out>
    <system-err>
      {%- for warning in warnings %}{{ self::escape_invisible(warning) }}
      {% endfor -%}
    </system-err>
  </testsuite>
</testsuites>
