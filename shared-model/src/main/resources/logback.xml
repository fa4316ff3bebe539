<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %logger{0} %replace(%msg){'[\p{Cc}\p{Zl}\p{Zp}]', ' '}%n</pattern>
    </encoder>
  </appender>
  <!-- A reader that stalls must not stall an event loop. -->
  <appender name="queue" class="ch.qos.logback.classic.AsyncAppender">
    <filter class="dev.kindred.shared.observability.ConnectionResetFilter"/>
    <neverBlock>true</neverBlock>
    <queueSize>4096</queueSize>
    <appender-ref ref="console"/>
  </appender>
  <logger name="dev.kindred" level="INFO"/>
  <logger name="com.hazelcast" level="ERROR"/>
  <!-- It warns, with a stack trace, of every attempt to reach a dead member; Kindred says so once. -->
  <logger name="io.vertx.core.eventbus.impl.clustered" level="OFF"/>
  <logger name="org.flywaydb" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="queue"/>
  </root>
</configuration>
