import SwiftUI

@main
struct Subject: App {
    @State private var name = ""
    @State private var subscribes = false
    @State private var isGreeted = false

    var body: some Scene {
        WindowGroup {
            List {
                // Smart punctuation would change the quotes that the contract types.
                TextField("Name", text: $name)
                    .keyboardType(.asciiCapable).autocorrectionDisabled().textInputAutocapitalization(.never)
                Toggle("Newsletter", isOn: $subscribes)
                Button("Greet") { isGreeted = true }
                if isGreeted { Text("Hello") }
                ForEach(1...60, id: \.self) { Text("Line \($0)") }
            }
        }
    }
}
