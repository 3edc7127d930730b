<hierarchy class="hierarchy" rotation="0" width="1080" height="2400">
  <android.widget.FrameLayout class="android.widget.FrameLayout" package="com.example.shop" bounds="[0,0][1080,2400]" displayed="true">
    <android.widget.EditText class="android.widget.EditText" resource-id="com.example.shop:id/userName" hint="User name" text="" clickable="true" enabled="true" bounds="[40,200][1040,360]" displayed="true"/>
    <android.widget.Button class="android.widget.Button" resource-id="com.example.shop:id/login" text="Sign in" clickable="true" enabled="true" bounds="[40,400][1040,560]" displayed="true"/>
  </android.widget.FrameLayout>
</hierarchy>
