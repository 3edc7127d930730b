<Window AutomationId="main" Name="Shop" IsEnabled="True" IsOffscreen="False" x="0" y="0" width="800" height="600">
  <Edit AutomationId="userName" Name="User name" IsEnabled="True" IsOffscreen="False" x="20" y="40" width="300" height="48"/>
  <Button AutomationId="login" Name="Sign in" IsEnabled="True" IsOffscreen="False" x="20" y="100" width="300" height="48"/>
</Window>
