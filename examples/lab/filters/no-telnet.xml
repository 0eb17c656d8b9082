<filter name='no-telnet'>
  <filterref filter='no-mac-spoofing'/>
  <rule action='drop' direction='in'>
    <ip protocol='tcp' dstportstart='23'/>
  </rule>
</filter>
