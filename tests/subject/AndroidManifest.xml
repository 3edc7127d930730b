<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="test.onelook.subject" android:versionCode="1">
  <uses-sdk android:minSdkVersion="26" android:targetSdkVersion="34"/>
  <application android:label="Subject">
    <activity android:name=".Subject" android:exported="true" android:windowSoftInputMode="stateHidden|adjustResize">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
  </application>
</manifest>
