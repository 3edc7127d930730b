package test.onelook.subject;

import android.app.Activity;
import android.os.Bundle;
import android.view.View;
import android.widget.Button;
import android.widget.EditText;
import android.widget.LinearLayout;
import android.widget.ScrollView;
import android.widget.Switch;
import android.widget.TextView;

public class Subject extends Activity implements View.OnClickListener {
    private LinearLayout column;
    private TextView result;

    @Override
    protected void onCreate(Bundle state) {
        super.onCreate(state);
        column = new LinearLayout(this);
        column.setOrientation(LinearLayout.VERTICAL);
        add(new EditText(this), "").setHint("Name");
        add(new Switch(this), "Newsletter");
        add(new Button(this), "Greet").setOnClickListener(this);
        result = add(new TextView(this), "");
        for (int number = 1; number <= 60; number++) {
            add(new TextView(this), "Line " + number);
        }
        ScrollView scroller = new ScrollView(this);
        scroller.addView(column);
        setContentView(scroller);
    }

    private TextView add(TextView view, String text) {
        view.setText(text);
        view.setMinHeight(100);
        column.addView(view);
        return view;
    }

    @Override
    public void onClick(View button) {
        result.setText("Hello");
    }
}
