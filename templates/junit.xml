<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="hennie" package="hennie" id="0" hostname="localhost" timestamp="{{ self.timestamp() }}" time="{{ self.seconds(tests) }}" tests="{{ tests.len() }}" failures="{{ self.count("failure") }}" errors="{{ self.count("error") }}" skipped="{{ self.count("skipped") }}">
    <properties>
      {%- for seed in seeds %}
      <property name="seed" value="{{ seed }}"/>
      {%- endfor %}
    </properties>
    {%- for test in tests %}
    <testcase classname="hennie" name="{{ self::escape_invisible(test.name) }}" time="{{ self.seconds(std::slice::from_ref(test)) }}">
      {%- if let Some(problem) = test.problem %}
      <{{ problem.element }}{% if let Some(kind) = problem.kind %} type="{{ kind }}"{% endif %} message="{{ problem.message }}">{{ problem.text }}</{{ problem.element }}>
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
