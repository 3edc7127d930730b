<XCUIElementTypeApplication elementType="2" title="Shop" enabled="true" x="0" y="0" width="800" height="600">
  <XCUIElementTypeTextField elementType="49" identifier="userName" label="User name" enabled="true" x="20" y="40" width="300" height="44"/>
  <XCUIElementTypeButton elementType="9" identifier="login" label="Sign in" enabled="true" x="20" y="100" width="300" height="44"/>
</XCUIElementTypeApplication>
