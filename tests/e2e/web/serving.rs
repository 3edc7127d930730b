//! Nothing outside the served folder reaches anyone.

use crate::support::http::{self, port_of};
use crate::support::site::Site;

#[cfg(unix)]
#[tokio::test(flavor = "multi_thread")]
async fn only_the_folder_is_served() {
    let (site, outside) = (
        Site::start("").await,
        tempfile::NamedTempFile::new().unwrap(),
    );
    std::os::unix::fs::symlink(outside.path(), site.folder.path().join("link.txt")).unwrap();
    site.write("é b.html", "");
    site.open("é b.html").await.unwrap();
    let port = port_of(&site.url().await.unwrap());
    let status = |path: &str| http::send(port, "GET", path, "").unwrap().0;
    assert_eq!(status("/%C3%A9%20b.html"), 200);
    let name = outside.path().file_name().unwrap().to_str().unwrap();
    for path in [
        format!("/../{name}"),
        format!("/%2e%2e%2f{name}"),
        format!("/{}", outside.path().display()),
        "/link.txt".into(),
    ] {
        assert_eq!(status(&path), 404, "{path}");
    }
}
