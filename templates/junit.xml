<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="hennie" package="hennie" id="0" hostname="localhost" timestamp="{{ self.timestamp() }}" time="{{ self.seconds(tests) }}" tests="{{ tests.len() }}" failures="{{ self.count(Some(Verdict::Fails)) }}" errors="{{ self.count(None) }}" skipped="{{ self.count(Some(Verdict::Undecided)) }}">
    <properties>
      {%- for seed in seeds %}
      <property name="seed" value="{{ seed }}"/>
      {%- endfor %}
    </properties>
    {%- for test in tests %}
    <testcase classname="hennie" name="{{ self::visible(test.name) }}" time="{{ self.seconds(std::slice::from_ref(test)) }}">
      {%- if let Some(first) = test.counterexample() %}
      <failure type="{{ first.property() }}" message="{{ self::visible(&first.failure().to_string()) }}">
        {%- for counterexample in test.counterexamples %}{{ counterexample }}{% endfor -%}
      </failure>
      {%- else if test.verdict == Some(Verdict::Fails) %}
      <failure type="fails" message="{{ self::visible(test.why) }}">{{ self::visible(test.why) }}</failure>
      {%- else if test.verdict == Some(Verdict::Undecided) %}
      <skipped message="{{ self::visible(test.why) }}">{{ self::visible(test.why) }}</skipped>
      {%- else if test.verdict.is_none() %}
      <error type="unreadable" message="{{ self::visible(test.why) }}">{{ self::visible(test.why) }}</error>
      {%- endif %}
    </testcase>
    {%- endfor %}
    <system-out>{{ output }}</system-out>
    <system-err>
      {%- for warning in warnings %}{{ self::visible(warning) }}
      {% endfor -%}
    </system-err>
  </testsuite>
</testsuites>
